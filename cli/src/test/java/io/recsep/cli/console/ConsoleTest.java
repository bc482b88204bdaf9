package io.recsep.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.cli.Outcome;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.Test;

class ConsoleTest {
    @Test
    void onExitTheProgressLineIsClearedWithTheEchoOfCtrlCAndStaysClear() {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Console console = new Console(InputStream.nullInputStream(), OutputStream.nullOutputStream(), err, UTF_8, true);

        console.progress("abc");
        console.endProgress();
        console.progress("late");

        assertThat(err.toString(UTF_8)).isEqualTo("\rabc\r     \r");
    }

    @Test
    void progressHasATotalOnlyWhileItIsCredible() {
        assertThat(Amounts.progress(1500, 6000)).isEqualTo("1.5 kB of 6.0 kB (25%)");
        assertThat(Amounts.progress(1500, 1000)).isEqualTo("1.5 kB");
        assertThat(Amounts.progress(0, 0)).isEqualTo("0 bytes");
    }

    @Test
    void runningOutOfMemoryIsRecognisedThroughWrappers() {
        assertThat(OutOfMemory.isCauseOf(new IOException(new ExecutionException(new OutOfMemoryError()))))
                .isTrue();
        assertThat(OutOfMemory.isCauseOf(new IOException(new StackOverflowError())))
                .isFalse();
    }

    @Test
    void helpIsACommandToo() {
        assertThat(Outcome.of("help", "convert").assertDone().out()).contains("Usage: recsep convert");
        assertThat(Outcome.of("help").assertDone().out())
                .isEqualTo(Outcome.of("--help").out());
        Outcome.of("help", "convrt").assertOneLine(2, "did you mean convert?");
    }
}
