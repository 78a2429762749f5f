"""Draws the effect of the README's example: python readme_picture.py README.md picture.png"""

import os
import re
import sys
import tempfile
from pathlib import Path
from typing import Any

readme, picture = (Path(name).absolute() for name in sys.argv[1:])
example: dict[str, Any] = {}
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    exec(re.findall(r"```python\n(.*?)```", readme.read_text("utf-8"), re.DOTALL)[0], example)
    os.chdir(readme.parent)
example["analysis"].effect.plot().figure.savefig(picture, dpi=90)
