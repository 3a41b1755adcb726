"""Writes SciPy's and scikit-learn's values for the pipelines and their filters, the rank tests and logistic regression."""

import json
from pathlib import Path

import numpy as np
from safetensors.numpy import save_file
from scipy import signal, stats
from sklearn.linear_model import LogisticRegression

HERE = Path(__file__).parent
RATE, SAMPLES = 2000, 100_003  # a prime


def recording() -> np.ndarray:
    """[time, 4]: drifting offsets, mains hum, and noise that swells, from a hash that the tests repeat."""
    i = np.arange(SAMPLES * 4, dtype=np.uint32)
    for shift, factor in [(16, 0x85EBCA6B), (13, 0xC2B2AE35), (16, 0x9E3779B9)]:
        i = (i ^ i >> shift) * np.uint32(factor)
    t, c = np.arange(SAMPLES)[:, None] / RATE, np.arange(4)
    noise = (i.reshape(-1, 4) / 2**32 - 0.5) * (2 + np.sin(t * (c + 1)))
    return (noise + 20 * c + 5 * np.sin(t + c) + (1 + c) * np.sin(2 * np.pi * 60 * t)).astype(np.float32).astype(float)


def resample(x: np.ndarray, down: int) -> np.ndarray:
    return signal.resample_poly(x, 1, down, window=signal.firwin(34 * down + 1, 1 / down, window=("kaiser", 7.86)), padtype="reflect")


def notch(x: np.ndarray, rate: int) -> np.ndarray:
    """1 - Hamming over 1 Hz either side of each harmonic, as a filter of 8 s each way."""
    hz = np.fft.rfftfreq(2**23, 1 / rate)
    off = hz - 60 * np.maximum(1, np.rint(hz / 60))
    taps = np.roll(np.fft.irfft(np.where(abs(off) < 1, 0.46 - 0.46 * np.cos(np.pi * off), 1)), 8 * rate)[: 16 * rate + 1]
    return signal.fftconvolve(np.pad(x, ((8 * rate,) * 2, (0, 0)), "reflect"), taps[:, None], "valid")


def makin(x: np.ndarray) -> np.ndarray:
    x = resample(x, 5)
    x = x[:, [3, 3, 1, 2]] - x[:, [1, 2, 0, 0]]
    spectrum = np.fft.fft(np.pad(x, ((400, 400), (0, 0)), "reflect"), axis=0)
    hz = np.fft.fftfreq(len(spectrum), 1 / 400)[:, None]
    bands = zip([73.0, 79.5, 87.8, 96.9, 107.0, 118.1, 130.4, 144.0], [4.68, 4.92, 5.17, 5.43, 5.70, 5.99, 6.30, 6.62])
    x = sum(abs(np.fft.ifft(spectrum * np.exp(-0.5 * ((hz - f) / sd) ** 2), axis=0)) for f, sd in bands)[400:-400:2]
    return np.array([(row - x[max(0, t - 3000) : t + 3001].mean(0)) / x[max(0, t - 3000) : t + 3001].std(0) for t, row in enumerate(x)])


def yuan(x: np.ndarray) -> np.ndarray:
    x = np.pad(notch(x, RATE), ((RATE, RATE), (0, 0)), "reflect")
    x = abs(signal.hilbert(signal.sosfiltfilt(signal.butter(5, [70, 200], "band", fs=RATE, output="sos"), x, axis=0), axis=0))
    return stats.zscore(resample((x - x.mean(1, keepdims=True))[RATE:-RATE], 20))


def berezutskaya(x: np.ndarray) -> np.ndarray:
    x = notch(resample(x, 2), 1000)
    x, t = np.pad(x - x.mean(1, keepdims=True), ((200, 200), (0, 0)), "reflect"), np.arange(-200, 201)[:, None] / 1000
    total = 0
    for hz in range(70, 171):
        window = np.exp(-4 * np.log(2) * (t * hz / 4) ** 2)  # four cycles wide at half its height
        total = total + abs(signal.fftconvolve(x, window / window.sum() * np.exp(2j * np.pi * hz * t), "valid"))
    return stats.zscore(resample(np.log(total[::2]), 5))


def butterworth(x: np.ndarray, order: int, edges: float | list[float], kind: str) -> np.ndarray:
    return signal.sosfiltfilt(signal.butter(order, edges, kind, fs=RATE, output="sos"), x, axis=0)


def emg(x: np.ndarray) -> np.ndarray:
    x = np.pad(notch(x, RATE), ((2 * RATE, 2 * RATE), (0, 0)), "reflect")
    band = butterworth(x, 5, [20, 450], "band") * signal.windows.tukey(len(x), 0.03)[:, None]  # hilbert joins the ends
    both = np.hstack([abs(signal.hilbert(band, axis=0)), butterworth(x, 4, 8, "low")])
    return stats.zscore(resample(both[2 * RATE : -2 * RATE], 20))


def filters() -> dict[str, np.ndarray]:
    """Every 997th sample, from the first to the last; of emg, every 53rd frame."""
    pad = 20 * RATE
    x = np.pad(recording(), ((pad, pad), (0, 0)), "reflect")
    designs = {"band-pass": ([0.3, 17], "band"), "narrow": ([58, 64], "band"), "high-pass": (0.5, "high"), "low-pass": (990, "low")}
    values = {name: butterworth(x, 4, *design)[pad:-pad:997] for name, design in designs.items()}
    return {name: np.ascontiguousarray(y, np.float32) for name, y in {**values, "emg": emg(recording())[::53]}.items()}


def statistics() -> dict:
    random = np.random.default_rng(0)
    differences = [np.round(random.normal(-0.4, 1, n), digits) for n, digits in [(8, 6), (12, 0), (13, 1), (30, 1), (50, 6), (70, 6)]]
    groups = [np.round(random.normal(mean, 1, n), 1) for mean, n in [(0, 9), (0.5, 12), (1.2, 7)]]
    ranks = stats.rankdata(np.concatenate(groups))
    ties = np.unique(ranks, return_counts=True)[1]
    variance = 28 * 29 / 12 - (ties**3 - ties).sum() / (12 * 27)
    z = (ranks[:9].mean() - ranks[21:].mean()) / np.sqrt(variance * (1 / 9 + 1 / 7))
    labels = np.arange(30) % 3
    x = np.round(random.normal(0, 1, (35, 40)) + 0.6 * np.eye(40)[np.arange(35) % 3], 3)
    scaled = (x - x[:30].mean(0)) / x[:30].std(0)
    return {
        "wilcoxon": [{"differences": d.tolist(), "p": stats.wilcoxon(d, alternative="less").pvalue} for d in differences],
        "groups": [group.tolist() for group in groups],
        "kruskal": stats.kruskal(*groups).pvalue,
        "dunn": 2 * stats.norm.sf(abs(z)),
        "examples": x.tolist(),
        "probabilities": LogisticRegression(tol=1e-10, max_iter=9999).fit(scaled[:30], labels).predict_proba(scaled[30:]).tolist(),
    }


def main() -> None:
    pipelines = {f.__name__: np.ascontiguousarray(f(recording())[::17], np.float32) for f in (makin, yuan, berezutskaya)}
    save_file(pipelines, HERE / "pipelines.safetensors")
    save_file(filters(), HERE / "filters.safetensors")
    (HERE / "statistics.json").write_text(json.dumps(statistics()) + "\n")


if __name__ == "__main__":
    main()
