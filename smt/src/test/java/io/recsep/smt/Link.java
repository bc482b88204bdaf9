package io.recsep.smt;

import static io.recsep.smt.Sample.pick;

import io.recsep.Separator;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.text.Encoding;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.transforms.predicates.Predicate;

/**
 * One entry of a connector's {@code transforms}.
 *
 * @param change null for Kafka's Filter
 * @param guard null for no predicate
 */
record Link(Change change, Guard guard, Life life) {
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

    boolean isThere(boolean restarted) {
        return life == Life.ALWAYS || (life == Life.ADDED || life == Life.MOVED_TO) == restarted;
    }

    /** Sends records through a new instance, as in one run of a task. */
    <R extends ConnectRecord<R>> List<R> run(List<R> records) {
        if (guard == null) {
            return Pipeline.through(records, change.create());
        }
        UnaryOperator<R> transform = change == null ? record -> null : change.<R>create()::apply;
        return Pipeline.through(records, transform, guard.create(), guard.negate);
    }
}
