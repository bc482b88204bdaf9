package io.recsep.cli.run;

import io.recsep.internal.util.Printable;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the message that names the real cause in a chain of Kafka exceptions. */
final class RootCause {
    private static final Pattern HEADING = Pattern.compile("(?m)^(?:Caused by: )?(?:[\\w$]+\\.)+([\\w$]+)(?:: (.*))?$");
    private static final Pattern NESTED = Pattern.compile("^(?:[\\w$]+\\.){2,}[\\w$]+(?:Exception|Error)\\b");
    private static final List<String> WRAPPERS = List.of(
            "Exiting WorkerSinkTask",
            "Tolerance exceeded",
            "Unrecoverable exception from producer",
            "Failed to construct kafka",
            "Failed to start connector");

    private RootCause() {}

    static String of(Throwable failure) {
        return failure.getCause() == null ? Printable.cause(failure) : of(failure.getCause());
    }

    /** Returns the outermost message of a stack trace that is not one of the worker's own wrappers. */
    static String ofTrace(String trace) {
        String last = "no cause was given";
        for (Matcher heading = HEADING.matcher(trace); heading.find(); ) {
            String message = heading.group(2);
            last = message == null ? heading.group(1) : message;
            if (message != null
                    && !NESTED.matcher(message).find()
                    && WRAPPERS.stream().noneMatch(message::startsWith)) {
                break;
            }
        }
        return last;
    }
}
