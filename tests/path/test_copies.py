"""`#each`, which gives a shader a renamed copy of every medium."""

import numpy as np

from tests.support import evaluate


def test_each_copy_gets_its_own_names_and_shares_the_rest(gpu, tmp_path):
    (tmp_path / "shared.glsl").write_text("float twice(float x) { return 2.0 * x; }\n")
    (tmp_path / "one.glsl").write_text(
        f'#include "{tmp_path}/shared.glsl"\nuniform float u_medium_size;\n'
        "float medium_value() { return twice(u_medium_size) + float(MEDIUM_BONUS); }\n"
    )
    (tmp_path / "all.glsl").write_text(
        "#each #include MEDIUM_FILE\nfloat total() {\nfloat sum = 0.0;\n#each sum += medium_value();\nreturn sum;\n}\n"
    )
    defines = {"MEDIUM_COUNT": 2, "MEDIUM0_BONUS": 100, "MEDIUM1_BONUS": 3000}
    defines.update(dict.fromkeys(["MEDIUM0_FILE", "MEDIUM1_FILE"], str(tmp_path / "one.glsl")))
    inputs = {"u_medium0_size": 1, "u_medium1_size": 20}
    found = evaluate(gpu, tmp_path / "all.glsl", "medium0_value(), medium1_value(), total(), 0", [0], inputs, defines)
    np.testing.assert_array_equal(found[0], [102, 3040, 3142, 0])
