package io.recsep.smt;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.jspecify.annotations.Nullable;

/**
 * Copies a Struct. Its API has only {@code put}, which validates each value again, to any depth, and that is most of a
 * transform's time. So its private array is copied, as long as a trial shows that Kafka still keeps the values there.
 */
final class StructCopier {
    private static final @Nullable VarHandle VALUES = findValues();

    private StructCopier() {}

    /** Returns null for a field that is not set, where {@link Struct#get} would give the schema's default. */
    static @Nullable Object ownValue(Struct struct, Field field) {
        return field.schema().defaultValue() == null ? struct.get(field) : struct.getWithoutDefault(field.name());
    }

    static Struct copy(Struct struct) {
        Struct copy = new Struct(struct.schema());
        if (VALUES != null && struct.getClass() == Struct.class) {
            Object[] values = (Object[]) VALUES.get(struct);
            System.arraycopy(values, 0, (Object[]) VALUES.get(copy), 0, values.length);
            return copy;
        }
        for (Field field : struct.schema().fields()) {
            Object value = ownValue(struct, field);
            if (value != null) {
                copy.put(field, value);
            }
        }
        return copy;
    }

    private static @Nullable VarHandle findValues() {
        Schema schema = SchemaBuilder.struct()
                .field("unset", Schema.OPTIONAL_STRING_SCHEMA)
                .field("set", Schema.STRING_SCHEMA)
                .build();
        try {
            VarHandle values = MethodHandles.privateLookupIn(Struct.class, MethodHandles.lookup())
                    .findVarHandle(Struct.class, "values", Object[].class);
            Struct trial = new Struct(schema);
            ((Object[]) values.get(trial))[1] = "value";
            return trial.equals(new Struct(schema).put("set", "value")) ? values : null;
        } catch (ReflectiveOperationException | RuntimeException e) {
            return null;
        }
    }
}
