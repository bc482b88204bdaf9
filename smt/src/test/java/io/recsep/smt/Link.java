package io.recsep.smt;

import static io.recsep.smt.Sample.pick;

import io.recsep.Separator;
import io.recsep.connect.common.ConnectRecords;
import io.recsep.connect.common.chain.ChainParser;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.edit.SharedEditState;
import io.recsep.internal.record.edit.TransformChain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;
import org.apache.kafka.connect.transforms.predicates.Predicate;

/**
 * One entry of a connector's {@code transforms}.
 *
 * @param change null for Kafka's Filter
 * @param guard null for no predicate
 */
record Link(String alias, Change change, Guard guard, Life life) {
    /** When it is in the config, which changes at the restart. */
    enum Life {
        ALWAYS,
        ADDED,
        REMOVED,
        /** One transform before the restart, and after it at another place or under another predicate. */
        MOVED_FROM,
        MOVED_TO
    }

    record Guard(String name, String value, boolean invert, boolean negate) {
        static Guard any(Random random, boolean negate) {
            boolean byEnding = random.nextBoolean();
            return new Guard(
                    byEnding ? "recsep" : "find",
                    pick(random, byEnding ? List.of("lf", "crlf", "none") : Change.REGEXES),
                    random.nextInt(4) == 0,
                    negate);
        }

        boolean chooses(Piece line, Encoding encoding) {
            boolean holds = name.equals("find")
                    ? Pattern.compile(value, Pattern.UNIX_LINES)
                            .matcher(line.decode(encoding))
                            .find()
                    : line.ending.equals(Separator.ofTag(value));
            return holds ^ invert ^ negate;
        }

        <R extends ConnectRecord<R>> Predicate<R> create() {
            Predicate<R> predicate = name.equals("find") ? new LineMatches<>() : new HasEnding<>();
            return Pipeline.configured(predicate, name, value, "invert", String.valueOf(invert));
        }
    }

    /** For a test that needs no reference. */
    static Link of(String alias, String transform, String... settings) {
        return new Link(alias, new Change(transform, List.of(settings), null, null), null, Life.ALWAYS);
    }

    static Link filter(String find) {
        return new Link("filter", null, null, Life.ALWAYS).under(find);
    }

    Link under(String find) {
        return new Link(alias, change, new Guard("find", find, false, false), life);
    }

    Link named(String other) {
        return new Link(other, change, guard, life);
    }

    Link removing() {
        return new Link(alias, change.removing(), guard, life);
    }

    boolean removes() {
        return change != null && change.settings().contains("remove");
    }

    boolean isThere(boolean restarted) {
        return life == Life.ALWAYS || (life == Life.ADDED || life == Life.MOVED_TO) == restarted;
    }

    /** The settings of a connector that has these links. */
    static Map<String, String> settings(List<Link> links) {
        Map<String, String> connector = new HashMap<>();
        links.forEach(link -> link.addTo(connector));
        return connector;
    }

    static TransformChain listed(List<Link> links) {
        return ChainParser.of(settings(links));
    }

    static List<SourceRecord> sent(List<SourceRecord> records, Link... links) {
        return sent(records, List.of(links));
    }

    /** Does what a source task with these links does. */
    static List<SourceRecord> sent(List<SourceRecord> records, List<Link> links) {
        List<SourceRecord> sent = withChain(records, listed(links));
        for (Link link : links) {
            sent = link.run(sent);
        }
        return sent;
    }

    /** Does what a task of recsep's sink with these links does. */
    static List<SinkRecord> received(List<SourceRecord> sent, Pipeline.Wire wire, List<Link> links) {
        return received(sent, wire, links, listed(links));
    }

    /** @param told what the task tells its transforms of their chain */
    static List<SinkRecord> received(
            List<SourceRecord> sent, Pipeline.Wire wire, List<Link> links, TransformChain told) {
        List<UnaryOperator<List<SinkRecord>>> running =
                links.stream().map(Link::<SinkRecord>start).toList();
        List<SinkRecord> received = new ArrayList<>();
        SharedEditState.start(told);
        for (SourceRecord each : sent) {
            List<SinkRecord> record = List.of(wire.carry(each));
            for (UnaryOperator<List<SinkRecord>> link : running) {
                record = link.apply(record);
            }
            received.addAll(record);
        }
        SharedEditState.end();
        return received;
    }

    static List<SourceRecord> withChain(List<SourceRecord> records, TransformChain chain) {
        TransformChain.ChainHeader header = chain.asHeader();
        List<SourceRecord> sent = new ArrayList<>();
        for (SourceRecord each : records) {
            LineRecord record = ConnectRecords.read(each);
            header.putOn(record.headers());
            sent.add(Pipeline.toSource(record));
        }
        return sent;
    }

    private void addTo(Map<String, String> connector) {
        BiConsumer<String, String> own = (name, value) -> connector.put("transforms." + alias + "." + name, value);
        connector.merge("transforms", alias, (earlier, last) -> earlier + "," + last);
        if (change == null) {
            own.accept("type", "org.apache.kafka.connect.transforms.Filter");
        } else {
            own.accept("type", "io.recsep.smt." + change.transform());
            Pipeline.settings(change.settings().toArray(String[]::new)).forEach(own);
        }
        if (guard != null) {
            own.accept("predicate", alias);
            own.accept("negate", String.valueOf(guard.negate));
            connector.merge("predicates", alias, (earlier, last) -> earlier + "," + last);
            connector.put(
                    "predicates." + alias + ".type", guard.create().getClass().getName());
            connector.put("predicates." + alias + "." + guard.name, guard.value);
            connector.put("predicates." + alias + ".invert", String.valueOf(guard.invert));
        }
    }

    /** Sends records through a new instance, as in one run of a task. */
    <R extends ConnectRecord<R>> List<R> run(List<R> records) {
        return this.<R>start().apply(records);
    }

    /** Returns a new instance, which keeps its state from one batch to the next. */
    <R extends ConnectRecord<R>> UnaryOperator<List<R>> start() {
        Transformation<R> edit = change == null ? null : change.create();
        if (guard == null) {
            return records -> Pipeline.through(records, edit);
        }
        Predicate<R> predicate = guard.create();
        return records ->
                Pipeline.through(records, edit == null ? record -> null : edit::apply, predicate, guard.negate);
    }
}
