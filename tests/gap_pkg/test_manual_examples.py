import subprocess

from tests.support.manual import code_blocks


def test_gap_examples_print_what_the_manual_says(gap_command, tmp_path):
    (tmp_path / "manual.tst").write_text("".join(code_blocks("gap")))
    script = 'LoadPackage("pyiso");; QuitGap(Test("manual.tst"));'
    run = subprocess.run(
        [*gap_command, "-q", "--quitonbreak", "-c", script],
        cwd=tmp_path,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert (run.returncode, run.stdout.strip(), run.stderr) == (0, "", "")
