package org.neuroengine.cuda.internal;

import static org.neuroengine.cuda.internal.library.Driver.check;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import jcuda.driver.CUevent;
import jcuda.driver.JCudaDriver;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.Assembly;
import org.neuroengine.engine.internal.backend.HostSeries;
import org.neuroengine.engine.internal.backend.NoiseLevels;
import org.neuroengine.engine.internal.backend.Storage;

/**
 * Gets series to the device and assembles batches of them there. At best they are resident. Otherwise those that are
 * expected go to a landing place on the second stream, while the step before still runs. The rest are sent when asked for.
 */
final class Batches {
    private final Gpu gpu;
    private final Kernels kernels;
    private final Staging staging;
    private final Map<Storage, Shelf> resident = new LinkedHashMap<>();

    /** After the upload to the landing place, and after the last kernel that reads it. */
    private final CUevent arrived;

    private final CUevent taken;
    private @Nullable Storage landing;
    private long landingSize;
    private Shelf expected = new Shelf(List.of());

    Batches(Gpu gpu, Kernels kernels, Staging staging) {
        this.gpu = gpu;
        this.kernels = kernels;
        this.staging = staging;
        arrived = gpu.event();
        taken = gpu.event();
    }

    /** The other half of the free memory is for the steps. */
    Optional<Runnable> keep(List<HostSeries> series) {
        Shelf shelf = new Shelf(series);
        boolean fits = shelf.elements() > 0 && shelf.elements() * Float.BYTES <= gpu.room() / 2;
        Storage block = fits ? gpu.allocate(shelf.elements()) : null;
        if (block == null) {
            return Optional.empty();
        }
        try {
            staging.upload(shelf.series(), block, gpu.stream);
        } catch (RuntimeException e) {
            gpu.free(block);
            throw e;
        }
        resident.put(block, shelf);
        return Optional.of(() -> {
            synchronized (gpu) {
                if (resident.remove(block, shelf)) {
                    gpu.free(block);
                }
            }
        });
    }

    void expect(List<HostSeries> series) {
        expected = new Shelf(List.of());
        List<HostSeries> absent = new ArrayList<>(series);
        for (Shelf shelf : resident.values()) {
            absent.removeIf(shelf::has);
        }
        Shelf coming = new Shelf(absent);
        if (coming.elements() <= Tables.SMALL) {
            return;
        }
        gpu.commands.flush(); // so that the device computes meanwhile, and `taken` is recorded
        if (landingSize < coming.elements()) {
            giveWay();
            long size = coming.elements() + coming.elements() / 4;
            landing = gpu.allocate(size);
            landingSize = landing == null ? 0 : size;
        }
        if (landing != null) {
            check("cuStreamWaitEvent", JCudaDriver.cuStreamWaitEvent(gpu.uploads, taken, 0));
            staging.upload(coming.series(), landing, gpu.uploads);
            check("cuEventRecord", JCudaDriver.cuEventRecord(arrived, gpu.uploads));
            expected = coming;
        }
    }

    /** Frees the landing place for a step that needs the memory. False if there was none. */
    boolean giveWay() {
        if (landing == null) {
            return false;
        }
        gpu.free(landing);
        landing = null;
        landingSize = 0;
        expected = new Shelf(List.of());
        return true;
    }

    void assemble(Assembly batch, Storage y) {
        List<HostSeries> series = batch.series();
        for (Map.Entry<Storage, Shelf> shelf : resident.entrySet()) {
            long[] starts = shelf.getValue().starts(series);
            if (starts != null) {
                launch(batch, shelf.getKey(), starts, y);
                return;
            }
        }
        long[] starts = expected.starts(series);
        if (starts != null && landing != null) {
            gpu.commands.add(() -> check("cuStreamWaitEvent", JCudaDriver.cuStreamWaitEvent(gpu.stream, arrived, 0)));
            launch(batch, landing, starts, y);
            gpu.commands.add(() -> check("cuEventRecord", JCudaDriver.cuEventRecord(taken, gpu.stream)));
            expected.forget(series);
        } else {
            sendNow(batch, y);
        }
    }

    private void sendNow(Assembly batch, Storage y) {
        List<HostSeries> series = batch.series();
        long[] starts = new long[series.size() + 1];
        for (int i = 0; i < series.size(); i++) {
            starts[i + 1] = starts[i] + Assembly.size(series.get(i));
        }
        if (starts[series.size()] <= Tables.SMALL) {
            List<FloatBuffer> values = series.stream().map(Assembly::read).toList();
            launch(batch, gpu.tables.put(values), starts, y);
        } else {
            gpu.commands.flush();
            staging.upload(series, y, gpu.stream);
            if (!batch.noise().isNone()) {
                launch(batch, y, starts, y);
            }
        }
        expected.forget(series);
    }

    /** {@code batch.cu} describes the table. */
    private void launch(Assembly batch, Storage source, long[] starts, Storage y) {
        NoiseLevels noise = batch.noise();
        int count = batch.series().size();
        Table table = new Table(count, 5 + 2 * noise.timeMasks());
        int rows = 0;
        for (int i = 0; i < count; i++) {
            table.add(rows).addWide(starts[i]).addWide(noise.isNone() ? 0 : batch.seeds()[i]);
            if (noise.timeMasks() > 0) {
                table.add(batch.masks(i));
            }
            rows += batch.series().get(i).length();
        }
        long threshold = batch.dropThreshold();
        kernels.overRows(
                "assemble",
                rows,
                source,
                table.values(),
                count,
                noise.timeMasks(),
                rows,
                batch.width(),
                noise.isNone() ? 0 : 1,
                List.of((float) noise.white(), (float) noise.offset(), batch.keptGain()),
                List.of((int) threshold, (int) (threshold >>> 32)),
                y);
    }
}
