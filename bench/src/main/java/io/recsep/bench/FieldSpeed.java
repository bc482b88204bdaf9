package io.recsep.bench;

import io.recsep.smt.SetEnding;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.MaskField;
import org.apache.kafka.connect.transforms.Transformation;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/** Times {@code SetEnding} against Kafka's {@code MaskField}, on one field of a Struct with ten. */
@State(Scope.Thread)
@Fork(3)
public class FieldSpeed {
    private static final String NOTE = "Please ring twice.\r\nThe dog is friendly.\r\nLeave it by the door.";

    private final Transformation<SourceRecord> toLf = new SetEnding<>();
    private final Transformation<SourceRecord> mask = new MaskField.Value<>();
    private final SourceRecord withCrlf = row(NOTE);
    private final SourceRecord withLf = row(NOTE.replace("\r", ""));

    static List<Row> run() throws RunnerException {
        Map<String, Double> calls = Jmh.callsPerSecond(FieldSpeed.class);
        double peer = calls.getOrDefault("maskField", 0.0);
        return List.of(
                compared("`SetEnding` on one field of a Struct with ten", calls.getOrDefault("setEnding", 0.0), peer),
                compared("the same, when the field needs no change", calls.getOrDefault("noChange", 0.0), peer));
    }

    @Setup
    @SuppressWarnings("ReferenceEquality") // a record that needs no change must not be copied
    public void setUp() {
        toLf.configure(Map.of("recsep", "lf", "fields", "note"));
        mask.configure(Map.of("fields", "note"));
        if (!hasNote(setEnding(), NOTE.replace("\r", "")) || !hasNote(maskField(), "") || noChange() != withLf) {
            throw new IllegalStateException("a transform has not done its work");
        }
    }

    @Benchmark
    public @Nullable SourceRecord setEnding() {
        return toLf.apply(withCrlf);
    }

    @Benchmark
    public @Nullable SourceRecord noChange() {
        return toLf.apply(withLf);
    }

    @Benchmark
    public @Nullable SourceRecord maskField() {
        return mask.apply(withCrlf);
    }

    private static Row compared(String work, double ours, double peer) {
        String peerResult = Row.format("`MaskField`, %.0f ns", 1e9 / peer);
        return new Row(work, Row.format("%.0f ns", 1e9 / ours), peerResult, ours / peer, 1);
    }

    private static boolean hasNote(@Nullable SourceRecord record, String note) {
        return record != null && ((Struct) record.value()).getString("note").equals(note);
    }

    private static SourceRecord row(String note) {
        List<String> numbers = List.of("id", "customer", "cents", "created");
        List<String> texts = List.of("name", "street", "note", "city", "country", "status");
        SchemaBuilder fields = SchemaBuilder.struct().name("orders");
        numbers.forEach(name -> fields.field(name, Schema.INT64_SCHEMA));
        texts.forEach(name -> fields.field(name, Schema.OPTIONAL_STRING_SCHEMA));
        Struct row = new Struct(fields.build());
        numbers.forEach(name -> row.put(name, 123_456L));
        texts.forEach(name -> row.put(name, name.equals("note") ? note : "some " + name));
        return new SourceRecord(Map.of(), Map.of(), "orders", row.schema(), row);
    }
}
