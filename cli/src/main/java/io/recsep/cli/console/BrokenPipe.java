package io.recsep.cli.console;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;

/** Recognises the failure of a write to a pipe whose reader has ended, as {@code head} does. */
public final class BrokenPipe {
    private BrokenPipe() {}

    public static boolean is(IOException failure) {
        String message = String.valueOf(failure.getMessage());
        return message.contains("pipe") || (File.separatorChar == '/' && message.equals(inThisLocale()));
    }

    /** Java gives no error number, and the system translates its messages. So this breaks a pipe to get the text. */
    private static String inThisLocale() {
        try {
            Pipe pipe = Pipe.open();
            try (Pipe.SinkChannel sink = pipe.sink()) {
                pipe.source().close();
                sink.write(ByteBuffer.allocate(1));
            }
            return "";
        } catch (IOException e) {
            return String.valueOf(e.getMessage());
        }
    }
}
