"""Writes one training step of each CTC recipe, made small, by PyTorch's own layers and optimisers.

Dropout, noise and masks are off, and the penalties on weights are raised until one step shows them. The results are
under this project's names and layouts.
"""

from collections.abc import Callable
from pathlib import Path

import torch
from safetensors.torch import save_file
from torch import Tensor, nn
from torch.nn import functional as F

CHANNELS, TOKENS = 3, 5
LENGTHS, DAYS, TARGETS = [61, 47, 56], [0, 1, 0], [[2, 1, 3, 3], [4], [3, 1, 2]]
Named = dict[str, Tensor]
Read = Callable[[Tensor], Tensor]  # gives a parameter's value, or its gradient


def smoothed(x: Tensor) -> Tensor:
    taps = torch.exp(-0.5 * (torch.arange(-4, 5) / 2) ** 2)
    return F.conv1d(x.T[:, None], (taps / taps.sum())[None, None], padding="same")[:, 0].T


def patches(x: Tensor, size: int, stride: int) -> Tensor:
    return x.unfold(0, size, stride).transpose(1, 2).flatten(1)


def export(name: str, layer: nn.Module, read: Read) -> Named:
    if isinstance(layer, nn.LayerNorm):
        return {f"{name}.gain": read(layer.weight), f"{name}.shift": read(layer.bias)}
    if isinstance(layer, nn.Conv1d):
        return {f"{name}.weight": read(layer.weight).permute(2, 1, 0)}
    bias = {} if layer.bias is None else {f"{name}.bias": read(layer.bias)}
    return {f"{name}.weight": read(layer.weight).T} | bias


class Gru(nn.Module):
    """nn.GRU has two biases on the reset and update gates where this project has one, so it is given zeros for the second."""

    def __init__(self, inputs: int, hidden: int, both: bool) -> None:
        super().__init__()
        self.hidden, self.suffixes = hidden, ["_l0", "_l0_reverse"][: 1 + both]
        self.gru = nn.GRU(inputs, hidden, bidirectional=both)
        self.bias = nn.Parameter(torch.zeros(len(self.suffixes), 4 * hidden))  # candidate, reset, update, recalled

    def forward(self, x: Tensor, state: Tensor | None = None) -> Tensor:
        biases = {}
        for suffix, bias in zip(self.suffixes, self.bias):
            candidate, reset, update, recalled = bias.chunk(4)
            biases["bias_ih" + suffix] = torch.cat([reset, update, candidate])
            biases["bias_hh" + suffix] = F.pad(recalled, (2 * self.hidden, 0))
        return torch.func.functional_call(self.gru, biases, (x, state))[0]

    def export(self, name: str, read: Read) -> Named:
        weights = []
        for suffix in self.suffixes:
            from_input, from_state = (read(getattr(self.gru, kind + suffix)) for kind in ("weight_ih", "weight_hh"))
            weights.append(torch.cat([from_input.roll(self.hidden, 0).T, from_state.T]))
        return {f"{name}.weight": torch.stack(weights), f"{name}.bias": read(self.bias)}


class PatchGru(nn.Module):
    """Willett's and Card's. A day's layer is kept as its difference from the identity."""

    def __init__(self, patch: int, both: bool, learned_state: bool) -> None:
        super().__init__()
        self.patch, width = patch, 4 * (1 + both)
        self.days = nn.ModuleList(nn.Linear(CHANNELS, CHANNELS) for _ in range(2))
        self.layers = nn.ModuleList(Gru(inputs, 4, both) for inputs in (patch * CHANNELS, width))
        self.state = nn.Parameter(torch.zeros(1, width)) if learned_state else None
        self.output = nn.Linear(width, TOKENS)

    def forward(self, x: Tensor, day: int) -> list[Tensor]:
        x = smoothed(x)
        x = patches(F.softsign(x + self.days[day](x)), self.patch, 4)
        for layer in self.layers:
            x = layer(x, self.state)
        return [self.output(x)]

    def export(self, read: Read) -> Named:
        named = export("output", self.output, read) | ({} if self.state is None else {"encoder.state": read(self.state)})
        for i in range(2):
            named |= export(f"day.{i}", self.days[i], read) | self.layers[i].export(f"encoder.{i}", read)
        return named


class Block(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.first_norm, self.second_norm = nn.LayerNorm(6), nn.LayerNorm(6)
        self.input, self.output, self.distance = nn.Linear(6, 3 * 8, bias=False), nn.Linear(8, 6), nn.Parameter(torch.zeros(200))
        self.up, self.down = nn.Linear(6, 7), nn.Linear(7, 6)

    def forward(self, x: Tensor) -> Tensor:
        q, k, v = self.input(self.first_norm(x)).view(len(x), 3, 2, 4).permute(1, 2, 0, 3)
        offsets = torch.arange(len(x)) - torch.arange(len(x))[:, None]
        bias = self.distance[offsets.clamp(-199, 0) + 199].masked_fill(offsets > 0, -torch.inf)
        x = x + self.output(F.scaled_dot_product_attention(q, k, v, bias).transpose(0, 1).flatten(1))
        return x + self.down(F.gelu(self.up(self.second_norm(x))))


class Transformer(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.embedding = nn.Sequential(nn.LayerNorm(5 * CHANNELS), nn.Linear(5 * CHANNELS, 6), nn.LayerNorm(6))
        self.blocks, self.norm, self.output = nn.Sequential(Block(), Block()), nn.LayerNorm(6), nn.Linear(6, TOKENS)

    def forward(self, x: Tensor, day: int) -> list[Tensor]:
        return [self.output(self.norm(self.blocks(self.embedding(patches(smoothed(x), 5, 5)))))]

    def export(self, read: Read) -> Named:
        named = export("output", self.output, read) | export("encoder.norm", self.norm, read)
        for name, layer in zip(("input.0.before", "input.0", "input.0.after"), self.embedding):
            named |= export(name, layer, read)
        for i, block in enumerate(self.blocks):
            named[f"encoder.{i}.attention.distance"] = read(block.distance)
            for name, layer in block.named_children():
                named |= export(f"encoder.{i}.{'attention.' if name in ('input', 'output') else ''}{name}", layer, read)
        return named


class Offline(nn.Module):
    """`ctc-offline`. It gives the logits of its first layer and of its last."""

    def __init__(self) -> None:
        super().__init__()
        self.embedding, self.output = nn.Conv1d(CHANNELS, 5, 6, stride=2, bias=False), nn.Linear(8, TOKENS)
        self.norms = nn.ModuleList(nn.LayerNorm(5) for _ in range(2))
        self.convolutions = nn.ModuleList(nn.Conv1d(5, 5, 3, padding=1, bias=False) for _ in range(2))
        self.layers = nn.ModuleList(Gru(inputs, 4, both=True) for inputs in (5, 8))

    def forward(self, x: Tensor, day: int) -> list[Tensor]:
        x = self.embedding(x.T).T
        for norm, convolution in zip(self.norms, self.convolutions):
            x = x + convolution(F.gelu(norm(x)).T).T
        middle = self.layers[0](x)
        return [self.output(middle), self.output(self.layers[1](middle))]

    def export(self, read: Read) -> Named:
        named = export("output", self.output, read) | export("input.0", self.embedding, read)
        for i in range(2):
            named |= export(f"convolution.{i}", self.norms[i], read) | export(f"convolution.{i}", self.convolutions[i], read)
            named |= self.layers[i].export(f"encoder.{i}", read)
        return named


def ctc(logits: list[Tensor], reduction: str) -> Tensor:
    scores = nn.utils.rnn.pad_sequence(logits).log_softmax(2)
    targets = torch.tensor([token for target in TARGETS for token in target])
    return F.ctc_loss(scores, targets, [len(x) for x in logits], [len(target) for target in TARGETS], reduction=reduction)


def step(model: nn.Module, optimiser: torch.optim.Optimizer, loss_of: Callable[..., Tensor], clip: float = torch.inf) -> Named:
    for parameter in model.parameters():
        nn.init.uniform_(parameter, -0.6, 0.6)
    x = torch.randn(sum(LENGTHS), CHANNELS)
    named = {"x": x} | {f"before.{name}": value for name, value in model.export(torch.clone).items()}
    heads = zip(*(model(sentence, day) for sentence, day in zip(x.split(LENGTHS), DAYS)))
    loss = loss_of(*map(list, heads))
    loss.backward()
    named |= {f"grad.{name}": value for name, value in model.export(lambda p: p.grad.clone()).items()}
    assert clip == torch.inf or nn.utils.clip_grad_norm_(model.parameters(), clip) > clip
    optimiser.step()
    return named | {"loss": loss[None]} | {f"after.{name}": value for name, value in model.export(torch.clone).items()}


def willett() -> Named:
    model = PatchGru(32, both=True, learned_state=False)
    return step(model, torch.optim.Adam(model.parameters(), 0.02, eps=0.1, weight_decay=0.05), lambda y: ctc(y, "mean"))


def card() -> Named:
    model = PatchGru(14, both=False, learned_state=True)
    spared = {name: "days" in name or "bias" in name for name, _ in model.named_parameters()}
    groups = [
        {"params": [p for name, p in model.named_parameters() if spared[name] == spare], "weight_decay": 0 if spare else 0.5}
        for spare in (True, False)
    ]
    return step(model, torch.optim.AdamW(groups, 0.005, eps=0.1), lambda y: ctc(y, "none").mean(), clip=1)


def transformer() -> Named:
    model = Transformer()
    return step(model, torch.optim.AdamW(model.parameters(), 0.001, weight_decay=0.5), lambda y: ctc(y, "mean"))


def offline() -> Named:
    model, tokens = Offline(), sum(map(len, TARGETS))
    optimiser = torch.optim.AdamW(model.parameters(), 0.004, weight_decay=0.25)
    return step(model, optimiser, lambda middle, last: (0.3 * ctc(middle, "sum") + 0.7 * ctc(last, "sum")) / tokens, clip=0.5)


def main() -> None:
    torch.set_default_dtype(torch.float64)
    torch.manual_seed(0)
    steps = {"willett-gru": willett(), "card-gru": card(), "transformer": transformer(), "ctc-offline": offline()}
    tensors = {f"{recipe}.{name}": value for recipe, named in steps.items() for name, value in named.items()}
    save_file({name: value.detach().float().contiguous() for name, value in tensors.items()}, Path(__file__).with_name("brain-to-text.safetensors"))


if __name__ == "__main__":
    main()
