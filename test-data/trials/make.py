"""Writes the same three trials in each way that a file can keep trials apart.

Trial k (from 0) has 6 channels and 4 + 3k samples, or 10 where one array holds all. Its values are 1000k + 10t + c.
"""

import struct
from pathlib import Path

import h5py
import numpy as np
import scipy.io

HERE = Path(__file__).parent
TEXTS = ["a cat", "thé dog ran", "go"]
BLOCKS = [1, 1, 2]


def trial(k: int, samples: int = 0) -> np.ndarray:
    return (1000 * k + 10 * np.arange(samples or 4 + 3 * k)[:, None] + np.arange(6)).astype("f4")


def cell(values: list) -> np.ndarray:
    held = np.empty((1, len(values)), dtype=object)
    for i, value in enumerate(values):
        held[0, i] = value
    return held


TRIALS = [trial(k) for k in range(3)]
STACK = np.stack([trial(k, 10) for k in range(3)])


def matlab5() -> None:
    variables = {"power": cell(TRIALS), "counts": cell([(-x).astype("i2") for x in TRIALS])}
    variables |= {"sentenceText": np.array(TEXTS), "blockIdx": np.array([BLOCKS], "u1").T, "fs": 50.0}
    scipy.io.savemat(HERE / "cells.mat", variables, do_compression=True)
    rows = [(x.T, text, block, 50.0) for x, text, block in zip(TRIALS, TEXTS, BLOCKS)]
    fields = [(name, object) for name in ("ecog", "text", "block", "fs")]
    scipy.io.savemat(HERE / "structs.mat", {"trials": np.array([rows], dtype=fields)})
    stacked = {"x": STACK.transpose(2, 1, 0), "labels": cell(TEXTS), "block": BLOCKS, "srate": 50}
    scipy.io.savemat(HERE / "stack.mat", stacked)


def element(kind: int, data: bytes) -> bytes:
    return struct.pack("<II", kind, len(data)) + data + bytes(-len(data) % 8)


def matlab_object() -> None:
    """A signal after an object, which has no dimensions and whose insides only MATLAB understands."""
    path = HERE / "object.mat"
    scipy.io.savemat(path, {"ecog": trial(0, 10), "fs": 50.0})
    whole = path.read_bytes()
    names = b"".join(element(1, name) for name in (b"colour", b"MCOS", b"Palette"))
    path.write_bytes(whole[:128] + element(14, element(6, struct.pack("<II", 17, 0)) + names + b"\xff" * 24) + whole[128:])


def matlab73() -> None:
    with h5py.File(HERE / "v73.mat", "w", userblock_size=512) as file:
        store = file.create_group("#refs#")

        def put(group: h5py.Group, name: str, value: object) -> h5py.Dataset:
            text = isinstance(value, str)
            array = np.array([[ord(c) for c in value]], "u2") if text else np.atleast_2d(value)
            dataset = group.create_dataset(name, data=array.T, compression="gzip" if array.size > 30 else None)
            dataset.attrs["MATLAB_class"] = np.bytes_("char" if text else "single")
            return dataset

        def references(values: list) -> np.ndarray:
            return np.array([[put(store, f"r{len(store)}", value).ref] for value in values], dtype=h5py.ref_dtype)

        file.create_dataset("signal", data=references(TRIALS)).attrs["MATLAB_class"] = np.bytes_("cell")
        info = file.create_group("info")
        info.attrs["MATLAB_class"] = np.bytes_("struct")
        info["sentence"], info["block"] = references(TEXTS), references(BLOCKS)
        put(file, "fs", 50.0)
    with open(HERE / "v73.mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def hdf5() -> None:
    with h5py.File(HERE / "groups.h5", "w") as file:
        file.attrs["rate"] = 50.0
        for k, x in enumerate(TRIALS):
            group = file.create_group(f"trial_{8 + k}")
            packing = {"chunks": (3, 4), "compression": "gzip"} if k else {}
            group.create_dataset("input_features", data=x.astype(">f8" if k == 1 else "<f4"), **packing)
            group["seq_class_ids"] = np.array([k + 1, 40, 0, 0], "i4")
            group.attrs.update(sentence_label=TEXTS[k], block_num=BLOCKS[k])


def hdf5_bytes() -> None:
    """h5py declares bytes to be ASCII, whatever they hold."""
    encoded = [text.encode() for text in TEXTS]
    with h5py.File(HERE / "bytes.h5", "w") as file:
        file["fixed_array"] = np.array(encoded)
        file.create_dataset("variable_array", data=encoded, dtype=h5py.string_dtype("ascii"))
        for k, x in enumerate(TRIALS):
            file[f"trial_{k}"] = x.astype("f4")
            file[f"trial_{k}"].attrs.update(fixed_attribute=np.bytes_(encoded[k]), variable_attribute=encoded[k])


def main() -> None:
    matlab5()
    matlab_object()
    matlab73()
    hdf5()
    hdf5_bytes()
    np.savez_compressed(HERE / "stack.npz", x=np.asfortranarray(STACK), text=TEXTS, block=BLOCKS, fs=50)
    np.save(HERE / "stack.npy", STACK)


if __name__ == "__main__":
    main()
