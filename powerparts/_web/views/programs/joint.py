"""The programs of /joint."""

from powerparts._web.views.programs.writing import filled

coverage = filled("""{model}
sample = model.sample({draws})
for layer, moments in [("exact", model.moments()), ("limit", model.limit.moments())]:
    if abs(rho := moments.correlation) < 1 - 1e-12:  # otherwise there is no ellipse
        x, y = ((np.column_stack([sample.weight, sample.length]) - moments.mean) / moments.deviation).T
        inside = x**2 + (y - rho * x) ** 2 / (1 - rho**2) <= -2 * np.log({alpha})
        print(layer, "correlation", rho, "share inside the ellipse", inside.mean())""")

correlation = filled("""{model}
sample = model.sample({draws})
drawn = pp.Moments(np.zeros(2), np.cov(sample.weight, sample.length, bias=True))
for layer, moments in [("sample", drawn), ("exact", model.moments()), ("limit", model.limit.moments())]:
    print(layer, "correlation", moments.correlation if moments.deviation.all() else None)""")
