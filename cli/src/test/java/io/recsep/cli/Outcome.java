package io.recsep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.cli.console.Console;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** A finished command's exit status and output. */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Outcome(int status, byte[] bytes, String err) {
    /** Runs a command in this process. */
    public static Outcome of(Object... arguments) {
        return piping(new byte[0], arguments);
    }

    public static Outcome piping(byte[] in, Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Console console = new Console(new ByteArrayInputStream(in), out, err, UTF_8, false);
        int status = new Commands(console).execute(strings(arguments));
        return new Outcome(status, out.toByteArray(), err.toString(UTF_8));
    }

    public static String[] strings(Object... arguments) {
        return Arrays.stream(arguments).map(Object::toString).toArray(String[]::new);
    }

    public String out() {
        return new String(bytes, UTF_8);
    }

    public Outcome assertStatus(int expected) {
        assertThat(status).as("exit status, after%n%s%s", out(), err).isEqualTo(expected);
        return this;
    }

    public Outcome assertDone() {
        return assertStatus(0);
    }

    /** Checks that standard error has exactly one line, with these parts and no stack trace. */
    public void assertOneLine(int expected, String... parts) {
        assertStatus(expected);
        assertThat(err).hasLineCount(1).startsWith("recsep: ").contains(parts).doesNotContain("Exception");
    }
}
