#!/usr/bin/env python3
"""A trilinear sampler in NumPy, from texact's cases to a report. Usage: sampler.py FOLDER"""

import json
import pathlib
import subprocess
import sys

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

# What it can do beyond a nearest, repeating 2D lookup. 'texact list --needs' shows the words.
SUPPORTS = 'format=* npot wide far filter=linear mip=nearest|linear wrap=mirrored_repeat|clamp_to_edge'


def wrap(index: Indices, size: int, mode: str) -> Indices:
    if mode == 'repeat':
        return index % size
    if mode == 'mirrored_repeat':
        phase = index % (2 * size)
        return np.minimum(phase, 2 * size - 1 - phase)
    return np.clip(index, 0, size - 1)


def read_level(level: Floats, coord: Floats, wraps: list[str], kind: str) -> Floats:
    height, width = level.shape[:2]

    def tap(x: Indices, y: Indices) -> Floats:
        return level[wrap(y, height, wraps[1]), wrap(x, width, wraps[0])]

    place = coord * (width, height) - (0.5 if kind == 'linear' else 0)
    x, y = np.moveaxis(np.floor(place).astype(np.int64), -1, 0)
    if kind == 'nearest':
        return tap(x, y)
    a, b = np.moveaxis(place % 1, -1, 0)[..., None]
    upper = (1 - a) * tap(x, y) + a * tap(x + 1, y)
    lower = (1 - a) * tap(x, y + 1) + a * tap(x + 1, y + 1)
    return np.asarray((1 - b) * upper + b * lower)


def render(case_file: pathlib.Path) -> Floats:
    sampler = json.loads(case_file.read_text())['sampler']
    arrays = case_file.with_suffix('')
    count = len(list(arrays.glob('texture.*.npy'))) if sampler['mip'] != 'none' else 1
    coord, lod = (np.load(arrays / f'{name}.npy').astype(np.float64) for name in ('coord', 'lod'))
    depth = np.clip(lod, 0, count - 1)
    if sampler['mip'] == 'nearest':
        depth = np.ceil(depth - 0.5)
    image = np.zeros((*lod.shape, 4))
    for k in range(count):
        level = np.load(arrays / f'texture.{k}.npy')[0].astype(np.float64)
        magnified, minified = (read_level(level, coord, sampler['wrap'], sampler[n]) for n in ('mag', 'min'))
        weight = np.maximum(1 - np.abs(depth - k), 0)
        image += weight[..., None] * np.where(lod[..., None] > 0, minified, magnified)
    return image


def main(folder: pathlib.Path) -> int:
    chosen = ['--supports', SUPPORTS, '--uses', '!integer']
    subprocess.run(['texact', 'show', *chosen, '--out', folder / 'cases'], check=True)
    images = folder / 'numpy'
    images.mkdir(exist_ok=True)
    for case_file in (folder / 'cases').glob('*.json'):
        np.save(images / f'{case_file.stem}.npy', render(case_file))
    judge = ['texact', 'run', *chosen, '--device', f'replay:{images}', '--out', str(folder / 'results')]
    return subprocess.run(judge).returncode


if __name__ == '__main__':
    sys.exit(main(pathlib.Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
