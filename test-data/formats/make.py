"""Writes the same three channels in every format, with the faults that real files have. Needs numpy, scipy and h5py.

Channel c holds (7 t + 100 c) % 1000 - 500 microvolts at sample t, for 600 samples at 200 Hz. Where a format can say
so, "hello there" lasts from 0.5 to 1.5 s, and the files named "paused" stop for 4 s after the first 2.
"""

import struct
from pathlib import Path

import h5py
import numpy as np
import scipy.io

HERE = Path(__file__).parent
X = ((7 * np.arange(600)[:, None] + 100 * np.arange(3)) % 1000 - 500).astype("<i2")
NAMES = ["G1", "G2", "G3"]


def edf(name: str, starts: list[float], records: int, width: int, text: bytes, cut: int = 0) -> None:
    def fields(size: int, *values: object) -> bytes:
        return b"".join(str(value).ljust(size).encode("latin-1") for value in values)

    kind = "EDF" if width == 2 else "BDF"
    head = b"0       " if width == 2 else b"\xffBIOSEMI"
    head += fields(80, "X F 02-MAY-1951 SECRET_NAME", "Startdate X") + fields(8, "01.01.20", "00.00.00", 256 * 6)
    head += fields(44, kind + ("+C" if starts[-1] < 3 else "+D")) + fields(8, records, 1) + fields(4, 5)
    head += fields(16, *NAMES, "SaO2", f"{kind} Annotations") + fields(80, *[""] * 5) + fields(8, "µV", "uV", "mV", "%", "")
    head += fields(8, -1000, -1000, -1, 0, -1) + fields(8, 1000, 1000, 1, 100, 1) + fields(8, *[-1000] * 5) + fields(8, *[1000] * 5)
    head += fields(80, *[""] * 5) + fields(8, 200, 200, 200, 1, 30) + fields(32, *[""] * 5)
    for i, start in enumerate(starts):
        values = [*X[200 * i : 200 * i + 200].T.ravel(), 900]
        notes = f"+{start}\x14\x14\0".encode() + (f"+{starts[0] + 0.5}\x151\x14".encode() + text + b"\x14\0") * (i == 0)
        head += b"".join(int(v).to_bytes(width, "little", signed=True) for v in values) + notes.ljust(30 * width, b"\0")
    (HERE / name).write_bytes(head + b"\1" * cut)


def brainvision() -> None:
    channels = "".join(f"Ch{c + 1}={name},,0.5,µV\r\n" for c, name in enumerate(NAMES))
    (HERE / "renamed.vhdr").write_bytes(
        "Brain Vision Data Exchange Header File Version 1.0\r\n[Common Infos]\r\nCodepage=ANSI\r\nDataFile=old.eeg\r\n"
        "MarkerFile=old.vmrk\r\nDataFormat=BINARY\r\nDataOrientation=VECTORIZED\r\nNumberOfChannels=3\r\n"
        f"SamplingInterval=5000\r\n[Binary Infos]\r\nBinaryFormat=INT_16\r\n[Channel Infos]\r\n{channels}".encode("cp1252")
    )
    markers = "[Marker Infos]\nMk1=New Segment,,1,1,0\nMk2=Comment,hello there,101,200,0\n"
    (HERE / "renamed.vmrk").write_text("Brain Vision Data Exchange Marker File, Version 1.0\n" + markers)
    (HERE / "renamed.eeg").write_bytes((2 * X.T).tobytes())


def nsx(name: str, version: int, ticks: int, packets: list[tuple[float, np.ndarray]]) -> None:
    kind = b"NEURALCD\2\3" if version == 2 else b"BRSMPGRP\3\0"
    data = kind + struct.pack("<I272xII16xI", 314 + 66 * 3, 150, ticks, 3)
    for c, label in enumerate(NAMES):
        data += struct.pack("<2sH16s2x4h16s20x", b"CC", c + 1, label.encode(), -8000, 8000, -8000, 8000, b"uV")
    for time, frames in packets:
        data += struct.pack("<BII" if version == 2 else "<BQI", 1, round(time * ticks), len(frames)) + frames.tobytes()
    (HERE / name).write_bytes(data)


def nwb(name: str, times: np.ndarray | None, transposed: bool) -> None:
    with h5py.File(HERE / name, "w") as file:
        series = file.create_group("acquisition/ElectricalSeries")
        series.attrs["neurodata_type"] = "ElectricalSeries"
        stored = ((X - 10) * np.array([1, 2, 4])).astype("i2")
        chunked = {} if transposed else {"chunks": (64, 2), "compression": "gzip"}
        data = series.create_dataset("data", data=stored.T if transposed else stored, **chunked)
        data.attrs.update(conversion=1e-6, offset=1e-5, unit="volts")
        series["channel_conversion"], series["electrodes"] = [1, 0.5, 0.25], [1, 2, 3]
        if times is None:
            series.create_dataset("starting_time", data=10.0).attrs["rate"] = 200.0
        else:
            series["timestamps"] = times
        table = {"label": ["EKG", *NAMES], "group_name": ["other", *["Grid"] * 3], "location": ["unknown", *["precentral"] * 3]}
        table |= {"bad": [False, False, True, False]} | {axis: [0.0, 1, 2, 3] for axis in "xyz"}
        file.create_group("general/extracellular_ephys/electrodes").update(table)
        file.create_group("intervals/trials").update(start_time=[10.5], stop_time=[11.5], transcription=["hello there"])
        phonemes = file.create_group("processing/behavior/BehavioralEpochs/phoneme transcription")
        phonemes.update(data=[1, -1, 1, -1], timestamps=[10.5, 10.6, 10.6, 10.8])
        phonemes.attrs["description"] = "hh eh"
        microphone = file.create_group("acquisition/microphone")
        microphone["data"] = np.arange(2000, dtype="f4")
        microphone.create_dataset("starting_time", data=9.5).attrs["rate"] = 400.0


def matlab() -> None:
    volts = X * 1e-6
    scipy.io.savemat(HERE / "struct.mat", {"rec": {"data": volts.T, "fs": 200.0, "note": "text"}}, do_compression=True)
    with h5py.File(HERE / "v73.mat", "w", userblock_size=512) as file:
        file["ecog"], file["srate"] = volts.T, [[200.0]]
    with open(HERE / "v73.mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def main() -> None:
    jitter = np.random.default_rng(0).uniform(-1e-3, 1e-3, 600) * (np.arange(600) % 400 > 0)
    edf("latin1.edf", [0.25, 1.25, 2.25], -1, 2, "hello there".encode("latin-1"), cut=333)
    edf("paused.bdf", [0, 1, 6], 3, 3, b"hello there")
    brainvision()
    nsx("paused.ns2", 2, 30000, [(3.8, X[:200]), (4.8004, X[200:400]), (9.8, X[400:])])
    nsx("jittered.ns2", 3, 10**9, [(1.7e9 + t / 200 + jitter[t], X[t : t + 1]) for t in range(600)])
    nwb("chunked.nwb", None, False)
    nwb("paused.nwb", 10 + np.arange(600) / 200 + 4 * (np.arange(600) >= 400) + jitter / 100, True)
    matlab()
    np.savez_compressed(HERE / "arrays.npz", signal=np.asfortranarray(X * 1e-6), fs=200, time=np.arange(600) / 200)


if __name__ == "__main__":
    main()
