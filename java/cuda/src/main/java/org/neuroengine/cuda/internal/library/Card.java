package org.neuroengine.cuda.internal.library;

import static org.neuroengine.cuda.internal.library.Driver.check;

import java.nio.charset.StandardCharsets;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdevice_attribute;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.neuroengine.engine.DeviceUnavailableException;

/**
 * What the driver says of a GPU before there is a context on it.
 *
 * @param capability 86 for compute capability 8.6
 */
public record Card(Driver driver, int index, CUdevice device, String name, int capability, long bytes) {
    public static Card of(Driver driver, int index) {
        int status = JCudaDriver.cuInit(0);
        if (status != CUresult.CUDA_SUCCESS) {
            throw new DeviceUnavailableException("the NVIDIA driver does not start: " + CUresult.stringFor(status));
        }
        int[] count = new int[1];
        check("cuDeviceGetCount", JCudaDriver.cuDeviceGetCount(count));
        if (index < 0 || index >= count[0]) {
            throw new DeviceUnavailableException(
                    "there is no GPU " + index + ": the driver sees " + count[0] + ", numbered from 0");
        }
        CUdevice device = new CUdevice();
        check("cuDeviceGet", JCudaDriver.cuDeviceGet(device, index));
        byte[] name = new byte[256];
        check("cuDeviceGetName", JCudaDriver.cuDeviceGetName(name, name.length, device));
        long[] bytes = new long[1];
        check("cuDeviceTotalMem", JCudaDriver.cuDeviceTotalMem(bytes, device));
        int capability = 10 * attribute(device, CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
                + attribute(device, CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
        String text = new String(name, StandardCharsets.UTF_8).split("\0", 2)[0];
        return new Card(driver, index, device, text, capability, bytes[0]);
    }

    private static int attribute(CUdevice device, int which) {
        int[] value = new int[1];
        check("cuDeviceGetAttribute", JCudaDriver.cuDeviceGetAttribute(value, which, device));
        return value[0];
    }

    /** Whether its products can round their factors to TensorFloat-32 and bfloat16. */
    public boolean canRound() {
        return capability >= 80;
    }

    /** The major version of CUDA to install for it. CUDA 13 starts at compute capability 7.5. */
    public int advisedCuda() {
        return driver.major() >= 13 && capability >= 75 ? 13 : 12;
    }
}
