"""Runs each workload beside its peer, alternating the two, and prints a table.

Needs `mvn package`, and a Python with torch and scipy. Run it with nothing else running.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Arithmetic in a step, for the workloads that it bounds.
GFLOP = {"lstm": 644, "gru-attention": 264, "wav2vec": 444, "densenet": 0.4, "decode": 0.85, "filterbank": None, "quick": 0.75}
GFLOP |= {"card-gru": 390, "transformer": 185}
# Without these, glibc returns large blocks to the system and page faults double PyTorch's time.
ALLOCATOR = {"MALLOC_MMAP_MAX_": "0", "MALLOC_TRIM_THRESHOLD_": "16000000000"}
# Holds both sides to AVX2 on a processor that has AVX-512.
AVX2 = {"NEUROENGINE_KERNELS": "avx2", "ATEN_CPU_CAPABILITY": "avx2", "ONEDNN_MAX_CPU_ISA": "AVX2", "MKL_ENABLE_INSTRUCTIONS": "AVX2"}


def run(command: list[str], environment: dict[str, str]) -> tuple[float, float]:
    """The seconds that the command reports, and its peak resident memory in GB."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=os.environ | environment) as process:
        output = process.stdout.read() if process.stdout else b""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(command)}")
    return json.loads(output)["seconds"], usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workloads", nargs="*", default=list(GFLOP), help="add :bf16 to a name for mixed precision")
    parser.add_argument("--rounds", type=int, default=2)
    parser.add_argument("--java", default="java")
    parser.add_argument("--avx2", action="store_true", help="use nothing wider, in the peak and the peer too")
    arguments = parser.parse_args()
    java = [arguments.java, *(["-XX:UseAVX=2"] if arguments.avx2 else [])]
    os.environ |= AVX2 if arguments.avx2 else {}
    peak_command = [*java, "--add-modules=jdk.incubator.vector", "-cp", f"{ROOT}/target/benchmarks.jar"]
    peak = float(subprocess.check_output([*peak_command, "org.neuroengine.bench.Peak"], stderr=subprocess.DEVNULL))
    print(f"Measured float32 peak: {peak:.0f} GFLOP/s\n")
    print("| Workload | Ours | Peer | Times as fast | Share of float32 peak | Memory, ours | Memory, peer |")
    print("|---|---|---|---|---|---|---|")
    for workload in arguments.workloads:
        name, _, precision = workload.partition(":")
        options = [name, *(["--precision", precision] if precision else [])]
        ours, theirs = [], []
        for _ in range(arguments.rounds):
            jar = [*java, "-Xmx2g", "-jar", f"{ROOT}/target/neuroengine.jar"]
            ours.append(run([*jar, "bench", "--device", "cpu", "--json", *options], {}))
            theirs.append(run([sys.executable, f"{ROOT}/bench/peer.py", *options], ALLOCATOR))
        (seconds, memory), (peer_seconds, peer_memory) = (map(statistics.median, zip(*runs)) for runs in (ours, theirs))
        work = GFLOP[name]
        share = f"{work / seconds / peak:.0%}" if work else ""
        print(
            f"| `{workload}` | {seconds:.3g} s | {peer_seconds:.3g} s | {peer_seconds / seconds:.2f} | {share} "
            f"| {memory:.1f} GB | {peer_memory:.1f} GB |",
            flush=True,
        )


if __name__ == "__main__":
    main()
