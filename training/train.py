"""Trains the line recogniser on made-up lines, and writes its weights. training/README.md says how to run it."""

import argparse
import time
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

import samples
from aavartham.formats.ocr import labels

SEED, STEPS, BATCH = 1767, 8400, 24
WEIGHTS = Path(__file__).parent.parent / "tui/aavartham/formats/ocr/weights.npz"
_CHANNELS = 160
_HEAD_WEIGHTS = {"spaces": 0.3}
_CENTRE_WEIGHT = 12.0  # its loss is a mean over pixels, of which a character has about that many


def _layer(inputs: int, outputs: int, kernel: tuple[int, int], stride: tuple[int, int], dilation: int = 1) -> nn.Module:
    padding = (0 if kernel[1] == 1 else (kernel[0] - 1) // 2, dilation * ((kernel[1] - 1) // 2))
    convolution = nn.Conv2d(inputs, outputs, kernel, stride, padding, (1, dilation), bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs, momentum=0.03), nn.ReLU(inplace=True))


class Recogniser(nn.Module):
    """Convolutions over the strip, then residual ones along it. ocr/network.py is the same in NumPy."""

    def __init__(self) -> None:
        super().__init__()
        self.strip = nn.Sequential(
            _layer(1, 24, (6, 6), (2, 2)),
            _layer(24, 48, (3, 3), (2, 2)),
            _layer(48, 48, (3, 3), (1, 1)),
            _layer(48, 64, (3, 3), (2, 1)),
            _layer(64, _CHANNELS, (6, 1), (1, 1)),
        )
        self.line = nn.ModuleList(_layer(_CHANNELS, _CHANNELS, (1, 3), (1, 1), each) for each in labels.DILATIONS)
        self.centres = nn.Linear(_CHANNELS, labels.STRIDE)
        self.cells = nn.Linear(_CHANNELS, labels.OUTPUTS * labels.STRIDE // labels.CELL)

    def forward(self, strips: Tensor) -> tuple[Tensor, Tensor]:
        frames = self.strip(strips[:, None].contiguous(memory_format=torch.channels_last))
        for layer in self.line:
            frames = frames + layer(frames)
        frames = frames[:, :, 0].transpose(1, 2) / 2
        return self.centres(frames).flatten(1), self.cells(frames).reshape(len(strips), -1, labels.OUTPUTS)

    def arrays(self) -> dict[str, np.ndarray]:
        """Each batch normalisation is folded into its convolution. A kernel is height, width, inputs, outputs."""
        arrays = {}
        for index, (convolution, norm, _) in enumerate([*self.strip, *self.line]):
            gain = norm.weight / torch.sqrt(norm.running_var + norm.eps)
            arrays[f"kernel{index}"] = convolution.weight.permute(2, 3, 1, 0) * gain
            arrays[f"bias{index}"] = norm.bias - norm.running_mean * gain
        for name, linear in (("centres", self.centres), ("cells", self.cells)):
            arrays |= {name: linear.weight.T / 2, f"{name}_bias": linear.bias}
        return {name: each.detach().contiguous().numpy().astype(np.float16) for name, each in arrays.items()}


class Muon(torch.optim.Optimizer):
    """Momentum, orthogonalised by Newton-Schulz steps (Jordan et al., 2024). PyTorch's own takes no convolutions."""

    def __init__(self, kernels: list[nn.Parameter], lr: float, decay: float) -> None:
        super().__init__(kernels, {"lr": lr, "decay": decay})

    @torch.no_grad()
    def step(self) -> None:
        (group,) = self.param_groups
        for kernel in group["params"]:
            momentum = self.state[kernel].setdefault("momentum", torch.zeros_like(kernel)).lerp_(kernel.grad, 0.07)
            update = kernel.grad.lerp(momentum, 0.93).flatten(1)
            update /= update.norm() + 1e-7
            for _ in range(5):
                gram = update @ update.T
                update = 3.4445 * update + (-4.775 * gram + 2.0315 * gram @ gram) @ update
            kernel.mul_(1 - group["lr"] * group["decay"]).sub_(update.reshape(kernel.shape), alpha=group["lr"])


class Batches(torch.utils.data.Dataset):
    def __init__(self, count: int) -> None:
        self._count = count

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, number: int) -> samples.Batch:
        return samples.batch(SEED, number, BATCH)


def losses(network: Recogniser, batch: samples.Batch) -> dict[str, Tensor]:
    centres, cells = network(batch.strips)
    *heads, measures = cells[batch.cells[:, 0], batch.cells[:, 1]].split(
        [*labels.HEADS.values(), len(labels.MEASURES)], 1
    )
    entropy = functional.binary_cross_entropy(batch.centres, batch.centres)
    found = {
        "centre": _CENTRE_WEIGHT * (functional.binary_cross_entropy_with_logits(centres, batch.centres) - entropy),
        "measures": 3 * functional.smooth_l1_loss(measures, batch.measures, beta=0.1),
    }
    for name, head, choices in zip(labels.HEADS, heads, batch.choices.T, strict=True):
        found[name] = _HEAD_WEIGHTS.get(name, 1) * functional.cross_entropy(head, choices)
    return found


def train(steps: int, workers: int, out: Path) -> None:
    torch.manual_seed(SEED)
    torch.set_flush_denormal(True)
    network = Recogniser().to(memory_format=torch.channels_last)
    kernels = [each for each in network.parameters() if each.ndim == 4]
    others = [each for each in network.parameters() if each.ndim != 4]
    optimisers = (Muon(kernels, 0.02, 0.02), torch.optim.AdamW(others, 0.004, (0.9, 0.98), weight_decay=0))
    schedules = [
        torch.optim.lr_scheduler.LambdaLR(each, lambda step: min((step + 1) / 50, 1, 1.25 * (1 - step / steps) + 0.005))
        for each in optimisers
    ]
    started, means = time.monotonic(), {}
    for step, batch in enumerate(torch.utils.data.DataLoader(Batches(steps), None, num_workers=workers), 1):
        network.zero_grad()
        found = losses(network, batch)
        sum(found.values()).backward()
        for each in (*optimisers, *schedules):
            each.step()
        means = {name: 0.98 * means.get(name, loss.item()) + 0.02 * loss.item() for name, loss in found.items()}
        if step % 100 == 0 or step == steps:
            figures = "  ".join(f"{name} {mean:.4f}" for name, mean in means.items())
            print(f"{step} of {steps}, {time.monotonic() - started:.0f} s: {figures}", flush=True)
            np.savez(out, **network.arrays())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=STEPS)
    parser.add_argument("--workers", type=int, default=1, help="processes that make lines")
    parser.add_argument("--out", type=Path, default=WEIGHTS)
    given = parser.parse_args()
    train(given.steps, given.workers, given.out)
