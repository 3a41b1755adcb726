"""Times a workload in PyTorch or SciPy and prints JSON like `neuroengine bench --json`.

Run it through compare.py, which sets the allocator up so that page faults do not slow it.
"""

import argparse
import json
import statistics
import time
from collections.abc import Callable

import numpy as np
import scipy.fft
import torch
from torch import Tensor, nn
from torch.nn import functional as F

Step = Callable[[], object]
TOKENS, VOCABULARY = 10, 1806


class Makin(nn.Module):
    """Time-major, so that no layer copies its input. The convolution is the product that it amounts to."""

    def __init__(
        self, channels: int = 480, filters: int = 100, layers: int = 3, hidden: int = 400, head: int = 225,
        embedding: int = 150, vocabulary: int = VOCABULARY,
    ) -> None:
        super().__init__()
        self.input = nn.Linear(12 * channels, filters, bias=False)
        widths = [filters] + [2 * hidden] * (layers - 1)
        self.encoder = nn.ModuleList(nn.LSTM(width, hidden, bidirectional=True) for width in widths)
        self.hidden, self.mfcc = nn.Linear(2 * hidden, head), nn.Linear(head, 13)
        self.words = nn.Embedding(vocabulary, embedding)
        self.decoder = nn.LSTM(embedding, 2 * hidden)
        self.output = nn.Linear(2 * hidden, vocabulary, bias=False)

    def encode(self, x: Tensor) -> tuple[Tensor, tuple[Tensor, Tensor]]:
        windows = x.view(len(x), -1, self.input.in_features)
        x = F.dropout(self.input(windows).flip(1).transpose(0, 1), 0.1, self.training)
        for layer in self.encoder:
            middle = x
            x, (h, c) = layer(F.dropout(x, 0.5, self.training))
        return middle, (torch.cat(tuple(h), 1)[None], torch.cat(tuple(c), 1)[None])

    def forward(self, x: Tensor, mfccs: Tensor, words: Tensor) -> Tensor:
        middle, state = self.encode(x)
        errors = self.mfcc(F.dropout(self.hidden(middle).relu(), 0.1)) - mfccs
        y, _ = self.decoder(F.dropout(F.dropout(self.words(words[:-1]).relu(), 0.1), 0.5), state)
        return F.cross_entropy(self.output(y).flatten(0, 1), words[1:].flatten()) + 0.05 * errors.square().sum(2).mean()


class Yuan(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.input = nn.Linear(6 * 512, 100, bias=False)
        self.encoder = nn.ModuleList(nn.GRU(width, 400, bidirectional=True) for width in (100, 800, 800))
        self.hidden, self.phonemes = nn.Linear(800, 225), nn.Linear(225, 42)
        self.words = nn.Embedding(VOCABULARY, 150)
        self.query, self.key, self.score = nn.Linear(800, 200, bias=False), nn.Linear(800, 200), nn.Linear(200, 1, bias=False)
        self.decoder = nn.GRUCell(950, 800)
        self.output = nn.Linear(800, VOCABULARY)

    def forward(self, x: Tensor, phonemes: Tensor, words: Tensor) -> Tensor:
        x = F.dropout(F.dropout(self.input(x.view(len(x), -1, 6 * 512)).transpose(0, 1), 0.1), 0.5)
        for layer in self.encoder:
            middle = x
            x, h = layer(x)
            x = F.dropout(x, 0.5)
        values = x.transpose(0, 1).contiguous()
        keys, h, outputs = self.key(values), torch.cat(tuple(h), 1), []
        for embedded in F.dropout(self.words(words[:-1]).relu(), 0.1):
            weights = self.score((keys + self.query(h)[:, None]).tanh()).softmax(1)
            h = self.decoder(F.dropout(torch.cat([embedded, (weights.transpose(1, 2) @ values)[:, 0]], 1), 0.5), h)
            outputs.append(h)
        logits = self.phonemes(F.dropout(self.hidden(middle).relu(), 0.1))
        return F.cross_entropy(self.output(torch.cat(outputs)), words[1:].flatten()) + F.cross_entropy(logits.flatten(0, 1), phonemes)


class Wav2Vec(nn.Module):
    """oneDNN's convolutions are fastest with the channels first in float32, and last in bfloat16."""

    def __init__(self, layout: torch.memory_format) -> None:
        super().__init__()
        self.layout = layout
        shapes = [(245, 8, 5), (512, 4, 3), (512, 2, 2), (512, 2, 1), (512, 3, 1), (512, 4, 1)]
        self.convolutions = nn.ModuleList(nn.Conv2d(c, 512, (1, k), (1, s), bias=s == 1) for c, k, s in shapes)
        self.convolutions.to(memory_format=layout)
        self.norms = nn.ModuleList(nn.LayerNorm(512) for _ in shapes)
        self.predictor = nn.Linear(512, 8 * 512)

    def layer(self, i: int, x: Tensor) -> Tensor:
        image = x[None, None].permute(0, 3, 1, 2).contiguous(memory_format=self.layout)
        y = self.convolutions[i](image).permute(0, 2, 3, 1).reshape(-1, 512)
        return F.elu(self.norms[i](y), inplace=True)

    def forward(self, x: Tensor) -> Tensor:
        c = z = self.layer(2, self.layer(1, self.layer(0, x))).abs().log1p()
        for i in range(3, 6):
            c = (self.layer(i, torch.cat([c[:1].expand(i - 2, -1), c])) + c) * 0.5**0.5
        # For each target, its eleven candidates and the eight predictions of it make one small product.
        frames = len(z)
        rows = torch.arange(frames)[:, None] - 2 - torch.arange(8)
        predictions = self.predictor(c).view(-1, 512).index_select(0, (rows.clamp(min=0) * 8 + torch.arange(8)).flatten())
        drawn = torch.cat([torch.arange(frames)[:, None], torch.randint(frames, (frames, 10))], 1)
        scores = predictions.view(frames, 8, 512) @ z.index_select(0, drawn.flatten()).view(frames, 11, 512).transpose(1, 2)
        return F.cross_entropy(scores.flatten(0, 1), torch.where(rows < 0, -100, 0).flatten())


class DenseNet(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.first, self.units, channels = nn.Conv1d(128, 80, 3, padding=1, bias=False), nn.ModuleList(), 80
        for i in range(14):  # each fifth is a transition
            outputs, taps = (channels // 2, 1) if i % 5 == 4 else (40, 3)
            convolution = nn.Conv1d(channels, outputs, taps, padding=taps // 2, bias=False)
            self.units.append(nn.Sequential(nn.BatchNorm1d(channels), nn.ReLU(True), convolution, nn.Dropout(0.05)))
            channels = outputs if i % 5 == 4 else channels + 40
        self.norm, self.last = nn.BatchNorm1d(channels), nn.Linear(channels, 40, bias=False)

    def forward(self, x: Tensor, mels: Tensor) -> Tensor:
        x = self.first(x)
        for i, unit in enumerate(self.units):
            x = F.avg_pool1d(unit(x), 2) if i % 5 == 4 else torch.cat([x, unit(x)], 1)
        return F.mse_loss(self.last(self.norm(x).relu().mean(2)), mels)


def ctc_loss(logits: Tensor, tokens: Tensor) -> Tensor:
    """Of logits [frames, batch, 41]."""
    return F.ctc_loss(logits.float().log_softmax(2), tokens, [len(logits)] * len(tokens), [tokens.shape[1]] * len(tokens))


class Card(nn.Module):
    """This and the transformer are spared the smoothing that our workloads do."""

    def __init__(self) -> None:
        super().__init__()
        self.day, self.state = nn.Linear(512, 512), nn.Parameter(torch.zeros(1, 1, 768))
        self.gru, self.output = nn.GRU(14 * 512, 768, 5, dropout=0.4), nn.Linear(768, 41)

    def forward(self, x: Tensor, tokens: Tensor) -> Tensor:
        x = F.dropout(F.softsign(self.day(x)), 0.2)
        patches = x.flatten(1).unfold(1, 14 * 512, 4 * 512).transpose(0, 1).contiguous()
        return ctc_loss(self.output(self.gru(patches, self.state.expand(5, len(x), 768).contiguous())[0]), tokens)


class Block(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.norm, self.input, self.output = nn.LayerNorm(384), nn.Linear(384, 3 * 384, bias=False), nn.Linear(384, 384)
        self.distance = nn.Parameter(torch.randn(200))
        self.perceptron = nn.Sequential(
            nn.LayerNorm(384), nn.Linear(384, 1536), nn.GELU(), nn.Dropout(0.35), nn.Linear(1536, 384), nn.Dropout(0.35)
        )

    def forward(self, x: Tensor) -> Tensor:
        q, k, v = self.input(self.norm(x)).unflatten(2, (3, 6, 64)).permute(2, 0, 3, 1, 4)
        back = torch.arange(x.shape[1])[:, None] - torch.arange(x.shape[1])
        bias = self.distance[back.clamp(0, 199)].masked_fill(back < 0, -torch.inf)
        attended = F.scaled_dot_product_attention(q, k, v, bias, dropout_p=0.35)
        x = x + F.dropout(self.output(attended.transpose(1, 2).flatten(2)), 0.35)
        return x + self.perceptron(x)


class Transformer(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        embedding = nn.LayerNorm(5 * 256), nn.Linear(5 * 256, 384), nn.LayerNorm(384), nn.Dropout(0.2)
        self.layers = nn.Sequential(*embedding, *(Block() for _ in range(5)), nn.LayerNorm(384), nn.Linear(384, 41))

    def forward(self, x: Tensor, tokens: Tensor) -> Tensor:
        return ctc_loss(self.layers(x.view(len(x), -1, 5 * 256)).transpose(0, 1), tokens)


def training(model: nn.Module, *batch: Tensor, bf16: bool, clip_norm: float = 0) -> Step:
    adam = torch.optim.Adam(model.parameters(), 1e-4, fused=True)

    def step() -> float:
        adam.zero_grad()
        with torch.autocast("cpu", torch.bfloat16, enabled=bf16):
            loss = model(*batch)
        loss.backward()
        if clip_norm:
            nn.utils.clip_grad_norm_(model.parameters(), clip_norm, foreach=True)
        adam.step()
        return loss.item()

    return step


def lstm(bf16: bool) -> Step:
    words = torch.randint(VOCABULARY, (TOKENS + 1, 256))
    return training(Makin(), torch.randn(256, 456, 480), torch.randn(38, 256, 13), words, bf16=bf16)


def quick(bf16: bool) -> Step:
    model = Makin(channels=105, filters=24, layers=2, hidden=64, head=64, embedding=32, vocabulary=60)
    words = torch.randint(60, (TOKENS + 1, 16))
    return training(model, torch.randn(16, 456, 105), torch.randn(38, 16, 13), words, bf16=bf16, clip_norm=5)


def gru_attention(bf16: bool) -> Step:
    words = torch.randint(VOCABULARY, (TOKENS + 1, 128))
    return training(Yuan(), torch.randn(128, 228, 512), torch.randint(42, (38 * 128,)), words, bf16=bf16)


def wav2vec(bf16: bool) -> Step:
    samples = torch.randn(200_000, 245) if bf16 else torch.randn(245, 200_000).T
    return training(Wav2Vec(torch.channels_last if bf16 else torch.contiguous_format), samples, bf16=bf16)


def densenet(bf16: bool) -> Step:
    return training(DenseNet(), torch.randn(24, 128, 12), torch.randn(24, 40), bf16=bf16)


def card_gru(bf16: bool) -> Step:
    return training(Card(), torch.randn(16, 500, 512), torch.randint(1, 41, (16, 30)), bf16=bf16)


def transformer(bf16: bool) -> Step:
    return training(Transformer(), torch.randn(32, 500, 256), torch.randint(1, 41, (32, 30)), bf16=bf16)


def decode(bf16: bool) -> Step:
    model, x = Makin().eval(), torch.randn(1, 456, 480)
    cell = nn.LSTMCell(150, 800)  # faster than nn.LSTM for single steps

    @torch.inference_mode()
    def step() -> int:
        _, (h, c) = model.encode(x)
        h, c, word = h[0], c[0], torch.ones(1, dtype=torch.long)
        for _ in range(TOKENS):
            h, c = cell(model.words(word).relu(), (h, c))
            word = model.output(h).argmax(1)
        return int(word)

    return step


def filterbank(bf16: bool) -> Step:
    samples = 240_000
    x = np.random.default_rng(0).standard_normal((480, samples), np.float32)
    centres = np.array([73.0, 79.5, 87.8, 96.9, 107.0, 118.1, 130.4, 144.0])[:, None]
    deviations = np.array([4.68, 4.92, 5.17, 5.43, 5.70, 5.99, 6.30, 6.62])[:, None]
    hz = scipy.fft.rfftfreq(samples, 1 / 400)[:-1]
    windows = (np.exp(-0.5 * ((hz - centres) / deviations) ** 2) / 8).astype(np.float32)

    def step() -> np.ndarray:
        y = np.zeros((480, samples // 2), np.float32)
        for start in range(0, 480, 16):  # pieces that stay in the cache
            spectrum = scipy.fft.rfft(x[start : start + 16], workers=torch.get_num_threads())[:, :-1]
            for window in windows:  # the positive half alone gives every second sample of the analytic signal
                band = scipy.fft.ifft(spectrum * window, workers=torch.get_num_threads(), overwrite_x=True)
                y[start : start + 16] += np.abs(band)
        return y

    return step


MAKERS = lstm, gru_attention, wav2vec, densenet, decode, filterbank, quick, card_gru, transformer
WORKLOADS = {make.__name__.replace("_", "-"): make for make in MAKERS}


def timed(step: Step, steps: int, seconds: float) -> list[float]:
    times: list[float] = []
    while len(times) < steps or sum(times) < seconds:
        start = time.perf_counter()
        step()
        times.append(time.perf_counter() - start)
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workload", choices=WORKLOADS)
    parser.add_argument("--precision", choices=["fp32", "bf16"], default="fp32")
    parser.add_argument("--threads", type=int, default=torch.get_num_threads())
    arguments = parser.parse_args()
    torch.set_num_threads(arguments.threads)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    step = WORKLOADS[arguments.workload](arguments.precision == "bf16")
    timed(step, 2, 1)
    print(json.dumps({"workload": arguments.workload, "seconds": statistics.median(timed(step, 5, 4))}))


if __name__ == "__main__":
    main()
