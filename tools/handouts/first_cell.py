# Run this cell first. It finds the book's library, or installs it.
def find_library(wheel: str, downloads: str | None) -> None:
    import importlib.metadata
    import importlib.util
    import re
    import shutil
    import subprocess
    import sys
    from pathlib import Path

    def release(version: str) -> list[int]:
        return [int(part) for part in re.findall(r"\d+", version)[:3]]

    def found() -> bool:
        importlib.invalidate_caches()
        installed = importlib.metadata.distributions(name="variates")
        return any(release(d.version) >= release(wheel.split("-")[1]) for d in installed)

    if found():
        return
    advice = (
        f"Put {wheel} beside this notebook (in Colab, upload it in the Files panel) and run "
        "this cell again. It is in the zip of any chapter, from your instructor or from the "
        "download button of the book's site."
    )
    source = str(Path(wheel).resolve()) if Path(wheel).exists() else downloads and downloads + wheel
    if not source:
        raise ImportError(f"The book's library is not installed. {advice}")
    install = [sys.executable, "-m", "pip", "install", source]
    if not importlib.util.find_spec("pip") and shutil.which("uv"):
        install = ["uv", "pip", "install", "--python", sys.executable, source]
    print(f"Installing {source} ...", flush=True)
    done = subprocess.run(install, capture_output=True, text=True, errors="replace")
    if done.returncode:
        if Path(wheel).exists():
            advice = "Check your connection, or make a new environment as README.txt says."
        raise ImportError(f"The library did not install:\n{done.stderr[-1000:]}\n{advice}")
    ready = found() and "variates" not in sys.modules
    print("Done." if ready else "Done. Restart the kernel before you go on.")
