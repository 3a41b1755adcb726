"""Writes NWB files with the faults and features that labs' files have. Needs numpy, h5py, blosc and zstandard.

As in ../formats, channel c holds (7 t + 100 c) % 1000 - 500 microvolts at sample t, for 600 samples at 200 Hz.
"""

from pathlib import Path

import blosc
import h5py
import numpy as np
import zstandard

HERE = Path(__file__).parent
X = ((7 * np.arange(600)[:, None] + 100 * np.arange(3)) % 1000 - 500).astype("<i2")
BLOSC, ZSTANDARD = 32001, 32015


def create(name: str) -> h5py.File:
    return h5py.File(HERE / name, "w", libver=("v108", "v108"))


def series(file: h5py.File, name: str, kind: str = "ElectricalSeries") -> h5py.Group:
    group = file.create_group(f"acquisition/{name}")
    group.attrs["neurodata_type"] = np.bytes_(kind)
    group.create_dataset("starting_time", data=0.0).attrs["rate"] = 200.0
    return group


def store(group: h5py.Group, **how: object) -> h5py.Dataset:
    data = group.create_dataset("data", **how)
    data.attrs["conversion"] = 1e-6
    return data


def filters() -> None:
    """A series for each way to compress. The chunks are packed by the reference libraries."""
    with create("filters.nwb") as file:

        def packed(name: str, number: int, chunk: bytes, mask: int = 0) -> None:
            settings = (2, 2, 2, X.nbytes) if number == BLOSC else (3,)
            how = {"compression": number, "compression_opts": settings, "allow_unknown_filter": True}
            data = store(series(file, name), shape=X.shape, dtype=X.dtype, chunks=X.shape, **how)
            data.id.write_direct_chunk((0, 0), chunk, filter_mask=mask)

        for codec, shuffle in [("blosclz", 1), ("lz4", 1), ("snappy", 1), ("zlib", 0), ("zstd", 2)]:
            blosc.set_blocksize(1024 if codec in ("zlib", "zstd") else 0)
            packed(f"blosc-{codec}", BLOSC, blosc.compress(X.tobytes(), 2, 9, shuffle, codec))
        packed("blosc-skipped", BLOSC, X.tobytes(), mask=1)
        packed("zstd", ZSTANDARD, zstandard.compress(X.tobytes()))
        store(series(file, "scale-offset"), data=X, scaleoffset=0)
        packed("plug-in", 32013, b"not ZFP")


def links() -> None:
    with create("raw.nwb") as file:
        store(series(file, "raw"), data=X, compression="gzip")
    for name, target in [("data-link.nwb", "/home/lab/raw.nwb"), ("lost-data.nwb", "gone.nwb")]:
        with create(name) as file:
            series(file, "raw")["data"] = h5py.ExternalLink(target, "/acquisition/raw/data")
    with create("series-link.nwb") as file:
        file["acquisition/linked"] = h5py.ExternalLink("raw.nwb", "/acquisition/raw")
        file["general/subject"] = h5py.ExternalLink("gone.nwb", "/general/subject")


def texts(*values: str) -> np.ndarray:
    return np.array(values, dtype="S")


def plain() -> None:
    """No ElectricalSeries and no electrodes. 8 ms are lost before sample 100, and sample 300 has no time."""
    with create("plain.nwb") as file:
        times = 50 + np.arange(600) / 200 + 0.008 * (np.arange(600) >= 100)
        times[300] = np.nan
        signal = file.create_group("acquisition/iEEG")
        signal.create_dataset("data", data=X, compression="gzip").attrs["unit"] = "µV"
        signal["timestamps"] = times
        series(file, "Audio", "TimeSeries")["data"] = np.zeros(4)
        series(file, "Stimulus", "TimeSeries")["data"] = texts("boom", "vis")
        trials = file.create_group("intervals/trials")
        trials.update(start_time=[50.1, 51.008, 52.008], stop_time=[50.3, 51.508, 52.508])
        trials.update(word=texts("red", "green", "blue", "white"), word_index=np.array([1, 3, 4], "u1"))
        trials.update(speak=[True, False, True], formants=np.zeros((3, 2)))
        file.create_group("intervals/invalid_times").update(start_time=[52.208], stop_time=[52.308])
        file.create_group("intervals/cues").update(start_time=[50.0], stop_time=[50.1], shown=texts("ready"))


def choices() -> None:
    with create("choices.nwb") as file:
        for name in ("left_ecog", "right_ecog", "mic1", "mic2"):
            series(file, name, "TimeSeries")["data"] = X[:4]
        file["general/extracellular_ephys/electrodes/label"] = texts("G1", "EKG1", "DC2")


if __name__ == "__main__":
    for write in (filters, links, plain, choices):
        write()
