"""Inputs for jobs that are split, and a way to compare what they write."""

import os
from pathlib import Path

from PIL import Image

from support.files import random_codes

AWKWARD = [
    "two  spaces",
    'it\'s "quoted"',
    "$HOME `touch run` $(touch run); \\",
    "line\r\n#SBATCH --hold\n#PBS -h\nEND\n",
    "-a=b ## {name} %j *",
    os.fsdecode(b"caf\xe9"),
]
BEACH = ["beach", "width=48", "height=32"]


def save_pictures(folder, names, channels=3):
    Path(folder).mkdir(exist_ok=True)
    for seed, name in enumerate(names):
        pixels = random_codes("uint8", 20 + seed, 30, channels, seed=seed)
        Image.fromarray(pixels).save(Path(folder, name))


def make_folders(*names):
    for name in names:
        Path(name).mkdir()


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}
