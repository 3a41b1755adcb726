"""Writes PyTorch's values for the layers, Adam and one step of the encoder-decoder.

Run it with torch and safetensors installed. Everything is computed in float64 from float32 inputs, and
stored under this project's names and layouts.
"""

from collections.abc import Callable
from pathlib import Path

import torch
from safetensors.torch import save_file
from torch import Tensor, nn
from torch.func import functional_call
from torch.nn import functional as F
from torch.nn.utils.rnn import pack_sequence, pad_sequence, unpack_sequence

Named = dict[str, Tensor]
State = tuple[Tensor, Tensor]
LENGTHS = [7, 3, 12, 4]


def draw(*shape: int) -> Tensor:
    return (torch.rand(shape) - 0.5).double().requires_grad_()


def lstm(weight: Tensor, bias: Tensor, xs: list[Tensor], state: State | None) -> tuple[list[Tensor], State]:
    """nn.LSTM with our weights [directions, inputs + hidden, 4 hidden] and states [batch, directions * hidden]."""
    directions, hidden = weight.shape[0], weight.shape[2] // 4
    weights = {}
    for d, suffix in enumerate(["_l0", "_l0_reverse"][:directions]):
        weights["weight_ih" + suffix] = weight[d, :-hidden].T
        weights["weight_hh" + suffix] = weight[d, -hidden:].T
        weights["bias_ih" + suffix] = bias[d]
        weights["bias_hh" + suffix] = torch.zeros_like(bias[d])
    layer = nn.LSTM(xs[0].shape[1], hidden, bidirectional=directions == 2).double()
    start = state and tuple(s.view(len(xs), directions, hidden).transpose(0, 1) for s in state)
    y, (h, c) = functional_call(layer, weights, (pack_sequence(xs, enforce_sorted=False), start))
    return unpack_sequence(y), (h.transpose(0, 1).flatten(1), c.transpose(0, 1).flatten(1))


def gru(weight: Tensor, bias: Tensor, xs: list[Tensor], state: Tensor | None) -> tuple[list[Tensor], Tensor]:
    """nn.GRU. Our input rows are in the order n, r, z, our state rows r, z, n, and our bias n, r, z, n."""
    directions, hidden = weight.shape[0], weight.shape[2] // 3
    weights = {}
    for d, suffix in enumerate(["_l0", "_l0_reverse"][:directions]):
        weights["weight_ih" + suffix] = weight[d, :-hidden].T.roll(-hidden, 0)
        weights["weight_hh" + suffix] = weight[d, -hidden:].T
        weights["bias_ih" + suffix] = bias[d, :-hidden].roll(-hidden)
        weights["bias_hh" + suffix] = F.pad(bias[d, -hidden:], (2 * hidden, 0))
    layer = nn.GRU(xs[0].shape[1], hidden, bidirectional=directions == 2).double()
    start = None if state is None else state.view(len(xs), directions, hidden).transpose(0, 1)
    y, h = functional_call(layer, weights, (pack_sequence(xs, enforce_sorted=False), start))
    return unpack_sequence(y), h.transpose(0, 1).flatten(1)


def attend(p: Named, prefix: str, queries: Tensor, xs: list[Tensor]) -> tuple[Tensor, Tensor]:
    """Additive attention over a padded, masked batch: the contexts, and the weights of the real frames."""
    values = pad_sequence(xs, batch_first=True)
    real = torch.arange(values.shape[1]) < torch.tensor([len(x) for x in xs])[:, None]
    keys = values @ p[prefix + "key.weight"] + p.get(prefix + "key.bias", 0)
    scores = (keys + (queries @ p[prefix + "query.weight"])[:, None]).tanh() @ p[prefix + "score"]
    weights = scores.masked_fill(~real, -torch.inf).softmax(1)
    return (weights[:, None] @ values)[:, 0], weights[real].detach()


def convolve(x: Tensor, weight: Tensor, stride: int, padding: int = 0) -> Tensor:
    return F.conv1d(x.T, weight.permute(2, 1, 0), stride=stride, padding=padding).T


def case(name: str, inputs: Named, call: Callable[[Named], list[Tensor]]) -> Named:
    outputs = call(inputs)
    torch.stack([y.square().sum() for y in outputs]).sum().backward()
    return (
        {f"{name}.in.{key}": x for key, x in inputs.items()}
        | {f"{name}.grad.{key}": x.grad for key, x in inputs.items()}
        | {f"{name}.out.{i}": y for i, y in enumerate(outputs)}
    )


def layers() -> Named:
    def classifier(p: Named) -> list[Tensor]:
        words = F.embedding(torch.tensor([4, 0, 4]), p["embedding.weight"]).relu()
        logits = F.linear(words, p["linear.weight"].T, p["linear.bias"])
        return [F.cross_entropy(logits, torch.tensor([18, 2, 0]), reduction="none")]

    def recurrent(p: Named) -> list[Tensor]:
        ys, last = lstm(p["weight"], p["bias"], list(p["x"].split(LENGTHS)), (p["h"], p["c"]))
        return [torch.cat(ys), *last]

    def gated(p: Named) -> list[Tensor]:
        ys, last = gru(p["weight"], p["bias"], list(p["x"].split(LENGTHS)), p["h"])
        return [torch.cat(ys), last]

    def ctc(p: Named) -> list[Tensor]:
        scores = pad_sequence(list(p["x"].split(LENGTHS))).log_softmax(2)
        labels = torch.tensor([1, 1, 4, 2, 2, 3, 1, 3, 1, 2])
        return [0.1 * F.ctc_loss(scores, labels, LENGTHS, [3, 2, 5, 0], reduction="none")]

    def frame_norm(p: Named) -> list[Tensor]:
        return [F.elu(F.layer_norm(p["x"], [19], p["gain"], p["shift"]))]

    def sequence_norm(p: Named) -> list[Tensor]:
        return [F.elu(torch.cat([F.group_norm(x.T[None], 1, p["gain"], p["shift"])[0].T for x in p["x"].split(LENGTHS)]))]

    inputs = {"embedding.weight": draw(6, 5), "linear.weight": draw(5, 19), "linear.bias": draw(19)}
    values = case("classifier", inputs, classifier)
    inputs = {"weight": draw(2, 22, 68), "bias": draw(2, 68), "x": draw(26, 5), "h": draw(4, 34), "c": draw(4, 34)}
    values |= case("LSTM", inputs, recurrent)
    inputs = {"weight": draw(2, 22, 51), "bias": draw(2, 68), "x": draw(26, 5), "h": draw(4, 34)}
    values |= case("GRU", inputs, gated)
    inputs = {"query.weight": draw(3, 17), "key.weight": draw(5, 17), "key.bias": draw(17), "score": draw(17)}
    inputs |= {"q": draw(4, 3), "x": draw(26, 5)}
    values |= case("attention", inputs, lambda p: list(attend(p, "", p["q"], list(p["x"].split(LENGTHS)))))
    values |= case("ctc", {"x": draw(26, 5)}, ctc)
    for name, norm in [("FRAME", frame_norm), ("SEQUENCE", sequence_norm)]:
        values |= case(f"norm.{name}", {"gain": draw(19), "shift": draw(19), "x": draw(26, 19)}, norm)
    for name, padding in [("NONE", 0), ("CENTRED", 1)]:
        values |= case(
            f"convolution.{name}",
            {"weight": draw(3, 5, 4), "x": draw(26, 5)},
            lambda p: [torch.cat([convolve(x, p["weight"], 2, padding) for x in p["x"].split(LENGTHS)])],
        )
    w = draw(37)
    values["adam.before"] = w.detach().clone()
    adam = torch.optim.AdamW([w], lr=0.05, weight_decay=0.1)
    for _ in range(20):
        adam.zero_grad()
        (w.exp() - 2 * w).sum().backward()
        nn.utils.clip_grad_norm_([w], 3)
        adam.step()
    return values | {"adam.after": w}


def encoder_decoder() -> Named:
    """One step as the paper has it: reverse, pad the tail, convolve. Our filters are stored in forward time."""
    stride, sentences, eos = 3, [[3, 4], [5], [6, 2, 3, 3], [4, 6]], 1
    shapes = {
        "input.0.weight": (stride, 5, 4),
        "auxiliary.0.hidden.weight": (6, 7),
        "auxiliary.0.hidden.bias": (7,),
        "auxiliary.0.output.weight": (7, 13),
        "auxiliary.0.output.bias": (13,),
        "words.weight": (7, 5),
        "decoder.weight": (1, 11, 24),
        "decoder.bias": (1, 24),
        "output.weight": (6, 7),
    }
    for i, width in enumerate([4, 6, 6]):
        shapes |= {f"encoder.{i}.weight": (2, width + 3, 12), f"encoder.{i}.bias": (2, 12)}
    p = {name: draw(*shape) for name, shape in shapes.items()}
    features, mfccs = draw(26, 5), draw(26, 13)
    values = {"features": features, "mfccs": mfccs} | {f"before.{k}": v.detach().clone() for k, v in p.items()}

    xs = [F.pad(x.flip(0), (0, 0, 0, -len(x) % stride)) for x in features.split(LENGTHS)]
    xs = [convolve(x, p["input.0.weight"].flip(0), stride) for x in xs]
    for i in range(3):
        xs, state = lstm(p[f"encoder.{i}.weight"], p[f"encoder.{i}.bias"], xs, None)
        if i == 1:
            hidden = (torch.cat(xs) @ p["auxiliary.0.hidden.weight"] + p["auxiliary.0.hidden.bias"]).relu()
            predicted = hidden @ p["auxiliary.0.output.weight"] + p["auxiliary.0.output.bias"]
    targets = torch.cat([m.flip(0)[::stride] for m in mfccs.split(LENGTHS)])
    mfcc_loss = 0.5 * (predicted - targets).square().sum(1).mean()
    previous = [p["words.weight"][[eos, *s]].relu() for s in sentences]
    ys, _ = lstm(p["decoder.weight"], p["decoder.bias"], previous, state)
    labels = torch.tensor([word for s in sentences for word in [*s, eos]])
    word_loss = F.cross_entropy(torch.cat(ys) @ p["output.weight"], labels)
    (word_loss + 0.1 * mfcc_loss).backward()
    values |= {"losses": torch.stack([word_loss, mfcc_loss])} | {f"grad.{k}": v.grad for k, v in p.items()}
    torch.optim.Adam(p.values(), lr=0.01).step()
    return values | {f"after.{k}": v for k, v in p.items()}


def main() -> None:
    for name, make in [("layers", layers), ("encoder-decoder", encoder_decoder)]:
        torch.manual_seed(0)
        values = {key: value.detach().float().contiguous() for key, value in make().items()}
        save_file(values, Path(__file__).with_name(f"{name}.safetensors"))


if __name__ == "__main__":
    main()
