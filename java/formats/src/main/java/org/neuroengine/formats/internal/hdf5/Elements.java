package org.neuroengine.formats.internal.hdf5;

import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Node;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.DatasetReader;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.StringData;
import io.jhdf.object.datatype.VariableLength;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/**
 * The elements of a small dataset or an attribute. Writers such as h5py declare any bytes to be ASCII, and the library
 * then loses every accent, so such strings are read again as UTF-8.
 */
final class Elements {
    private static final char LOST = '\uFFFD';

    // The first four bytes of a datatype message: its class, its version 1, and the flags of that class.
    private static final int FIXED_UTF8 = 0x1113;
    private static final int VARIABLE_UTF8 = 0x010119;
    private static final int UNSIGNED = 0x10;

    private Elements() {}

    static List<Object> of(Dataset dataset) {
        List<Object> values = Hdf5.flat(dataset.isEmpty() || dataset.getSize() == 0 ? null : dataset.getData());
        if (!hasLostLetters(values)) {
            return values;
        }
        return asUtf8(dataset, dataset.getDataType(), ((DatasetBase) dataset).getDataBuffer(), values.size());
    }

    static List<Object> of(Attribute attribute) {
        List<Object> values = Hdf5.flat(attribute.isEmpty() ? null : attribute.getData());
        if (!hasLostLetters(values)) {
            return values;
        }
        return asUtf8(attribute.getNode(), attribute.getDataType(), attribute.getBuffer(), values.size());
    }

    private static boolean hasLostLetters(List<Object> values) {
        return values.stream().anyMatch(value -> value instanceof String text && text.indexOf(LOST) >= 0);
    }

    private static List<Object> asUtf8(Node owner, DataType declared, ByteBuffer stored, int count) {
        ByteBuffer message = ByteBuffer.allocate(20).order(ByteOrder.LITTLE_ENDIAN);
        DataType type;
        if (declared instanceof StringData) {
            message.putInt(FIXED_UTF8).putInt(declared.getSize());
            type = new StringData(message.rewind());
        } else {
            message.putInt(VARIABLE_UTF8).putInt(declared.getSize());
            message.putInt(UNSIGNED).putInt(1).putShort((short) 0).putShort((short) Byte.SIZE); // of single bytes
            type = new VariableLength(message.rewind());
        }
        ByteBuffer bytes = stored.duplicate().rewind().order(ByteOrder.LITTLE_ENDIAN);
        return Hdf5.flat(
                DatasetReader.readDataset(type, bytes, count, owner.getHdfFile().getHdfBackingStorage()));
    }
}
