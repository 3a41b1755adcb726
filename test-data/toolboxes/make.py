"""Writes FieldTrip structures and EEGLAB data sets, as MATLAB 5 and 7.3 files. Needs numpy, scipy and h5py.

As in ../formats, channel c holds (7 t + 100 c) % 1000 - 500 microvolts at sample t, for 600 samples at 200 Hz. The
epoched files cut that into three trials, "red", "green" and "blue", of which the last is marked bad.
"""

import itertools
from pathlib import Path

import h5py
import numpy as np
import scipy.io

HERE = Path(__file__).parent
X = ((7 * np.arange(600) + 100 * np.arange(3)[:, None]) % 1000 - 500).astype("f4")
NAMES = ["G1", "G2", "EKG"]
WORDS = ["red", "green", "blue"]


class Structs(list):
    """A struct array, from dictionaries with the same keys. A plain list is a cell array."""


def for_scipy(value: object) -> object:
    if isinstance(value, dict):
        return {name: for_scipy(field) for name, field in value.items()}
    if isinstance(value, Structs):
        rows = [tuple(for_scipy(field) for field in row.values()) for row in value]
        return np.array([rows], dtype=[(name, object) for name in value[0]])
    if isinstance(value, list):
        cells = np.empty((1, len(value)), dtype=object)
        for i, element in enumerate(value):
            cells[0, i] = for_scipy(element)
        return cells
    return value


def save5(name: str, variables: dict) -> None:
    scipy.io.savemat(HERE / name, for_scipy(variables), appendmat=False)


def save73(name: str, variables: dict) -> None:
    with h5py.File(HERE / name, "w", userblock_size=512, libver=("v108", "v108")) as file:
        store, numbers = file.create_group("#refs#"), itertools.count()

        def references(values: list) -> np.ndarray:
            return np.array([[put(store, f"r{next(numbers)}", value).ref] for value in values], dtype=h5py.ref_dtype)

        def put(group: h5py.Group, key: str, value: object) -> h5py.HLObject:
            if isinstance(value, dict):
                node, kind = group.create_group(key), "struct"
                for field, inner in value.items():
                    put(node, field, inner)
            elif isinstance(value, Structs):
                node, kind = group.create_group(key), "struct"
                node.update({field: references([row[field] for row in value]) for field in value[0]})
            elif isinstance(value, list):
                node, kind = group.create_dataset(key, data=references(value)), "cell"
            elif isinstance(value, str):
                node, kind = group.create_dataset(key, data=np.array([[ord(c)] for c in value], "u2")), "char"
            elif np.size(value) == 0:
                node, kind = group.create_dataset(key, data=np.zeros(2, "u8")), "double"
                node.attrs["MATLAB_empty"] = np.uint8(1)
            else:
                array = np.atleast_2d(value)
                node = group.create_dataset(key, data=array.T, compression="gzip" if array.size > 99 else None)
                kind = "single" if array.dtype == "f4" else "double"
            node.attrs["MATLAB_class"] = np.bytes_(kind)
            return node

        for key, value in variables.items():
            put(file, key, value)
    with open(HERE / name, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def fieldtrip() -> None:
    """The samples are numbers 1001 to 1600 of the original recording, whose header has a channel more."""
    shared = {
        "label": NAMES,
        "hdr": {"label": ["other", *NAMES], "chanunit": ["mV", "uV", "uV", "uV"], "chantype": ["eeg"] * 4},
        "elec": {"label": ["G2", "G1"], "chanpos": np.array([[4.0, 5, 6], [1, 2, 3]])},
    }
    artefacts = {"artfctdef": {"visual": {"artifact": np.array([[1451.0, 1470]])}}}
    events = Structs({"type": "word", "sample": s, "value": "red", "duration": 100.0} for s in (11.0, 1101.0))
    whole = {"trial": [X], "time": [np.arange(600) / 200], "sampleinfo": np.array([[1001.0, 1600]])}
    continuous = shared | whole | {"cfg": artefacts | {"event": events}}
    epoched = shared | {
        "trial": np.split(X, 3, axis=1),
        "time": [np.arange(200) / 200 - 0.25] * 3,
        "fsample": 200.0,
        "sampleinfo": 1000.0 + np.array([[1, 200], [201, 400], [401, 600]]),
        "trialinfo": np.array([[7.0, 1], [8, 1], [9, 2]]),
        "word": WORDS,
        "cfg": artefacts,
    }
    save5("fieldtrip.mat", {"data": continuous})
    save5("fieldtrip-epochs.mat", {"data": epoched})
    save73("fieldtrip-73.mat", {"data": continuous})
    save73("fieldtrip-epochs-73.mat", {"data": epoched})
    small = {"label": NAMES, "trial": [X[:, :4]], "fsample": 200.0}
    save5("fieldtrip-two.mat", {"raw": small, "clean": small})


def eeglab() -> None:
    places = Structs({"labels": name, "X": float(c), "Y": 2.0, "Z": 3.0} for c, name in enumerate(NAMES))
    shared = {"srate": 200.0, "nbchan": 3.0, "chanlocs": places, "subject": "SECRET"}
    marks = [("red", 101.0, 100.0), ("boundary", 400.5, 5000.0), ("green", 501.0, np.zeros((0, 0)))]
    events = Structs({"type": kind, "latency": latency, "duration": length} for kind, latency, length in marks)
    continuous = shared | {"pnts": 600.0, "trials": 1.0, "xmin": 0.0, "xmax": 2.995, "event": events}
    locked = [(kind, 200.0 * k + at, k + 1.0) for k in range(3) for kind, at in (("cue", 11), (WORDS[k], 51))]
    epoched = shared | {"pnts": 200.0, "trials": 3.0, "xmin": -0.25, "xmax": 0.745}
    epoched["event"] = Structs({"type": kind, "latency": latency, "epoch": k} for kind, latency, k in locked)
    epoched["epoch"] = Structs({"eventtype": ["cue", word], "eventlatency": [-200.0, 0.0]} for word in WORDS)
    epoched["reject"] = {"rejmanual": np.array([0.0, 0, 1])}
    stack = np.stack(np.split(X, 3, axis=1), axis=2)
    save5("inside.set", {"EEG": continuous | {"data": X}})
    save73("inside-73.set", continuous | {"data": X})
    save5("beside.set", continuous | {"data": "old name.fdt"})
    (HERE / "beside.fdt").write_bytes(X.T.tobytes())
    save5("epochs.set", epoched | {"data": stack})
    save73("epochs-beside-73.set", {"EEG": epoched | {"data": "beside.fdt"}})


if __name__ == "__main__":
    fieldtrip()
    eeglab()
