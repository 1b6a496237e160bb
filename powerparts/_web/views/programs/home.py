"""The program of the first page."""

from powerparts._web.views.programs.writing import filled

diagram = filled("""{model}
x, parts = model.limit.scale * np.array([0.1, 0.5, 1, 2]), model.partitions({draws})[-1]
print("N", sum(parts), "M", len(parts), "parts", parts, "exact means", model.moments().mean)
print(x, "height", len(parts) - np.searchsorted(parts[::-1], x), "mean", model.exact.boundary_mean(x))""")
