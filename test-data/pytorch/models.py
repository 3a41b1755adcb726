"""Writes PyTorch's loss and gradients for one step of each further model, under this project's names and layouts."""

from collections.abc import Callable
from pathlib import Path

import torch
from make import LENGTHS, Named, attend, convolve, draw, gru
from safetensors.torch import save_file
from torch import Tensor
from torch.nn import functional as F


class Weights(dict):
    """Draws each tensor when it is first asked for."""

    def __call__(self, name: str, *shape: int) -> Tensor:
        return self.setdefault(name, draw(*shape))

    def gru(self, name: str, directions: int, xs: list[Tensor], hidden: int, state: Tensor | None = None) -> tuple:
        weight = self(f"{name}.weight", directions, xs[0].shape[1] + hidden, 3 * hidden)
        return gru(weight, self(f"{name}.bias", directions, 4 * hidden), xs, state)

    def linear(self, name: str, x: Tensor, outputs: int) -> Tensor:
        return x @ self(f"{name}.weight", x.shape[-1], outputs) + self(f"{name}.bias", outputs)

    def attend(self, queries: Tensor, xs: list[Tensor], units: int) -> Tensor:
        self("attention.query.weight", queries.shape[1], units)
        self("attention.key.weight", xs[0].shape[1], units)
        self("attention.score", units)
        return attend(self, "attention.", queries, xs)[0]

    def batch_norm(self, name: str, x: Tensor) -> Tensor:
        return F.batch_norm(x, None, None, self(f"{name}.gain", x.shape[1]), self(f"{name}.shift", x.shape[1]), True)

    def conv(self, name: str, x: Tensor, filters: int, taps: int) -> Tensor:
        return F.conv1d(x, self(f"{name}.weight", taps, x.shape[1], filters).permute(2, 1, 0), padding=taps // 2)


def gru_attention(p: Weights, data: Named) -> Tensor:
    sentences, eos = [[3, 4], [5], [6, 2, 3, 3], [4, 6]], 1
    data["x"] = draw(26, 5)
    xs = [convolve(F.pad(x, (0, 0, -len(x) % 3, 0)), p("input.0.weight", 3, 5, 4), 3) for x in data["x"].split(LENGTHS)]
    for i in range(3):
        xs, state = p.gru(f"encoder.{i}", 2, xs, 3)
        if i == 1:
            logits = p.linear("auxiliary.0.output", p.linear("auxiliary.0.hidden", torch.cat(xs), 7).relu(), 4)
            loss = F.cross_entropy(logits, torch.cat([torch.arange(len(x)) % 4 for x in xs]), reduction="sum")
    p("attention.key.bias", 5)
    for x, h, words in zip(xs, state.split(1), sentences):
        for previous, label in zip([eos, *words], [*words, eos]):
            step = torch.cat([p("words.weight", 7, 5)[[previous]].relu(), p.attend(h, [x], 5)], 1)
            _, h = p.gru("decoder", 1, [step], 6, h)
            loss = loss + F.cross_entropy(p.linear("output", h, 7), torch.tensor([label]))
    return loss / len(sentences)


def wav2vec(p: Weights, data: Named) -> Tensor:
    def norm(name: str, x: Tensor) -> Tensor:
        return F.elu(F.layer_norm(x, [6], p(f"{name}.gain", 6), p(f"{name}.shift", 6)))

    x = data["x"] = draw(400, 3)
    for name, taps, stride in [("input.0", 8, 5), ("encoder.0", 4, 3), ("encoder.1", 2, 2)]:
        x = norm(name, convolve(x, p(f"{name}.weight", taps, x.shape[1], 6), stride))
    c = z = x.abs().log1p()
    for i, taps in enumerate([2, 3, 4]):
        padded = F.pad(c.T[None], (taps - 1, 0), "replicate")[0].T
        y = convolve(padded, p(f"aggregator.{i}.weight", taps, 6, 6), 1) + p(f"aggregator.{i}.bias", 6)
        c = (norm(f"aggregator.{i}", y) + c) * 0.5**0.5
    predictions = (c @ p("predictor.weight", 6, 18)).view(-1, 3, 6) + p("predictor.bias", 6)
    targets = torch.arange(len(z))[:, None] + 2 + torch.arange(3)
    negatives = torch.randint(len(z), (len(z), 4))[targets.clamp(max=len(z) - 1)]
    real = targets < len(z)
    data["candidates"] = torch.cat([targets[..., None], negatives], 2).masked_fill(~real[..., None], -1)
    scores = (z[data["candidates"][real]] * predictions[real][:, None]).sum(2)
    return F.cross_entropy(scores, torch.zeros(len(scores), dtype=torch.long)) / torch.tensor(2.0).double().log()


def mlp(p: Weights, x: Tensor) -> Tensor:
    x = x.flatten(1)
    for i, width in enumerate([7, 7, 4]):
        x = F.leaky_relu(p.batch_norm(f"block.{i}", x @ p(f"block.{i}.weight", x.shape[1], width)), 0.25 if i < 2 else 1)
    return x


def densenet(p: Weights, x: Tensor) -> Tensor:
    """Depth 10 with bottlenecks, growth 3, reduction 0.5, on 9 frames."""
    names = (f"unit.{i}" for i in range(99))

    def unit(x: Tensor, filters: int, taps: int) -> Tensor:
        name = next(names)
        return p.conv(name, p.batch_norm(name, x).relu(), filters, taps)

    x = p.conv("first", F.pad(x.transpose(1, 2), (1, 2)), 6, 3)
    for block in range(3):
        x = torch.cat([x, unit(unit(x, 12, 1), 3, 3)], 1)
        x = F.avg_pool1d(unit(x, x.shape[1] // 2, 1), 2) if block < 2 else x
    return F.avg_pool1d(p.batch_norm("last", x).relu(), 3)[..., 0] @ p("last.weight", x.shape[1], 4)


def seq2seq(p: Weights, x: Tensor) -> Tensor:
    xs, starts = list(x), []
    for i in range(2):
        xs, state = p.gru(f"encoder.{i}", 2, xs, 4)
        starts.append(state[:, :4] + state[:, 4:])
    y = p.attend(sum(starts), [x[:, :4] + x[:, 4:] for x in xs], 4)
    for i, start in enumerate(starts):
        _, y = p.gru(f"decoder.{i}", 1, list(y.split(1)), 4, start)
    return y


def regression(network: Callable[[Weights, Tensor], Tensor]) -> Callable[[Weights, Named], Tensor]:
    def loss(p: Weights, data: Named) -> Tensor:
        data["x"], data["y"] = draw(6, 9, 5), draw(6, 4)
        return F.mse_loss(network(p, data["x"]), data["y"])

    return loss


def main() -> None:
    models = {"gru-attention": gru_attention, "wav2vec": wav2vec} | {n.__name__: regression(n) for n in (mlp, densenet, seq2seq)}
    values = {}
    for name, model in models.items():
        torch.manual_seed(0)
        p, data = Weights(), {}
        data["loss"] = model(p, data).view(1)
        data["loss"].backward()
        data |= {f"before.{key}": w for key, w in p.items()} | {f"grad.{key}": w.grad for key, w in p.items()}
        values |= {f"{name}.{key}": value.detach().float().contiguous() for key, value in data.items()}
    save_file(values, Path(__file__).with_name("models.safetensors"))


if __name__ == "__main__":
    main()
