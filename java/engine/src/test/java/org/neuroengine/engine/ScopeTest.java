package org.neuroengine.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ScopeTest {
    @AutoClose
    private final Device device = Device.cpu(2);

    @Test
    void aResultBelongsToTheCurrentScopeAndNotToItsInputs() {
        try (Scope outer = device.scope()) {
            Tensor x = device.full(2, 3);
            Tensor lost;
            Tensor kept;
            try (Scope inner = device.scope()) {
                lost = x.exp();
                kept = inner.keep(x.square());
            }
            assertThat(kept.add(x).toFloats()).containsExactly(6, 6, 6);
            assertThatThrownBy(lost::toFloats).hasMessageContaining("after its scope");
        }
        assertThat(device.memory().liveBytes()).isZero();
    }

    @Test
    void misuseIsNamed() {
        assertThatThrownBy(() -> device.full(0, 1)).hasMessageContaining("no scope is open");
        try (Scope outer = device.scope();
                Step step = device.step();
                Device other = Device.reference();
                Scope elsewhere = other.scope()) {
            assertThatThrownBy(outer::close).hasMessageContaining("innermost first");
            assertThatThrownBy(() -> device.full(1).add(other.full(1))).hasMessageContaining("different devices");
            assertThatThrownBy(() -> step.gradients(device.full(1))).hasMessageContaining("depends on no");
            Tensor loss = step.watch(device.full(1)).exp();
            step.gradients(loss);
            assertThatThrownBy(() -> step.gradients(loss)).hasMessageContaining("already");
        }
    }

    @Test
    void aWatchedInputHasAGradient() {
        try (Step step = device.step()) {
            Tensor x = step.watch(device.tensor(new float[] {1, -2, 3}, 3));
            assertThat(step.gradients(x.square().sum()).of(x).toFloats()).containsExactly(2, -4, 6);
        }
    }

    @Test
    void warmStepsAllocateNothingAndLeaveNothing() {
        Parameters parameters = new Parameters(device, 1);
        Recurrent lstm = new Recurrent(parameters, Cell.LSTM, 8, 16, Directions.BOTH);
        Adam adam = new Adam(parameters, 1e-3);
        Runnable train = () -> {
            try (Step step = device.step()) {
                Tensor loss = lstm.apply(new Sequences(device.full(1, 12, 8), 5, 7))
                        .outputs()
                        .frames()
                        .square()
                        .mean();
                adam.update(step.gradients(loss).clip(1));
            }
        };
        train.run();
        train.run();
        MemoryUse warm = device.memory();
        IntStream.range(0, 1000).forEach(i -> train.run());
        assertThat(device.memory()).isEqualTo(warm);
        assertThat(warm.peakBytes()).isGreaterThan(warm.liveBytes());
    }

    @Test
    void sizesThatKeepGrowingDoNotPileUpInThePool() {
        for (int size = 100_000; size < 4_000_000; size += 50_000) {
            try (Scope scope = device.scope()) {
                device.full(0, size);
            }
        }
        assertThat(device.memory().pooledBytes()).isLessThan(4 * device.memory().peakBytes());
    }

    @Test
    void runningOutOfMemoryLeavesTheDeviceUsable() {
        try (Scope scope = device.scope()) {
            assertThatThrownBy(() -> device.full(0, 2_000_000_000)).isInstanceOf(OutOfDeviceMemoryException.class);
            assertThat(device.full(2, 4).sum().item()).isEqualTo(8);
        }
    }

    @Test
    void threadsShareOneModel() {
        Linear layer = new Linear(new Parameters(device, 1), 300, 300, Init.uniform(1), null);
        IntFunction<Double> run = i -> {
            try (Scope scope = device.scope()) {
                return layer.apply(device.full(i, 40, 300)).tanh().sum().item();
            }
        };
        List<Double> alone = IntStream.range(0, 200).mapToObj(run).toList();
        ExecutorService threads = Executors.newFixedThreadPool(8);
        List<CompletableFuture<Double>> shared = IntStream.range(0, 200)
                .mapToObj(i -> CompletableFuture.supplyAsync(() -> run.apply(i), threads))
                .toList();
        assertThat(shared.stream().map(CompletableFuture::join)).containsExactlyElementsOf(alone);
        threads.shutdown();
    }
}
