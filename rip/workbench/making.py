"""Making the file that Download gives."""

import secrets
import shutil
import zipfile
from pathlib import Path

from rip.jobs.run import run_job
from rip.workbench.folder import Folder
from rip.workbench.order import Order

_KEPT_DOWNLOADS = 3


def make_download(order: Order, folder: Folder) -> Path:
    """Runs the job into a new folder under `folder.made`. Returns its file, or a ZIP of its files."""
    for old in sorted(folder.made.glob("[0-9a-f]" * 16), key=lambda each: each.stat().st_mtime)[:-_KEPT_DOWNLOADS]:
        shutil.rmtree(old, ignore_errors=True)
    own = folder.made / secrets.token_hex(8)
    run_job(order.image, order.download_options(own))
    files = sorted(own.iterdir())
    if len(files) == 1:
        return files[0]
    with zipfile.ZipFile(path := (own / order.file_name).with_suffix(".zip"), "w") as archive:
        for file in files:
            archive.write(file, file.name)
    return path
