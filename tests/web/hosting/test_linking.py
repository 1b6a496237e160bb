"""The modules as one script."""

import pytest
from node import evaluate

from powerparts._web.hosting.linking import linked


def link(folder, sources):
    for name, source in sources.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(source)
    return linked(folder, sources)


def test_each_module_runs_once_after_its_imports_and_keeps_its_own_names(tmp_path):
    sources = {
        "a/main.mjs": 'import { twice } from "../sums.mjs";\nconst own = 4;\nresult.push(twice(own));',
        "sums.mjs": 'import "./a/first.mjs";\nconst own = 2;\nexport function twice(x) { return own * x; }',
        "a/first.mjs": 'result.push("first");',
    }
    assert evaluate(f"const result = [];\n{link(tmp_path, sources)}") == ["first", 8]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ('import "./one.mjs";', "imports itself"),
        ('import { other } from "./two.mjs";', "does not export"),
        ('import { two as other } from "./two.mjs";', "does not export"),
        ('import * as all from "./two.mjs";', "cannot be linked"),
        ("export let changing = 1;", "cannot be linked"),
    ],
)
def test_what_cannot_be_linked_is_refused(tmp_path, source, cause):
    with pytest.raises(ValueError, match=cause):
        link(tmp_path, {"one.mjs": source, "two.mjs": "export const two = 2;"})
