package io.recsep;

import io.recsep.internal.content.Input;
import io.recsep.internal.content.InspectedInput;
import io.recsep.internal.content.StreamInput;
import io.recsep.internal.lines.EndingCounts;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.rewrite.Rewrite;
import io.recsep.internal.rewrite.RewriteTarget;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The transaction that gives a file, which may be missing, text that the caller makes. The original says how that text
 * is written. Closing this without a commit changes no file.
 */
final class NewVersion implements Closeable {
    final InspectedInput original;
    final NewVersionWriter lines;
    private final TextFile file;
    private final RewriteTarget target;
    private final boolean missing;
    private final Input input;
    private final Rewrite out;

    /** Throws for a binary file, and for one that cannot be read as lines. Nothing is then left open. */
    NewVersion(TextFile file, RewriteTarget target) throws IOException {
        this.file = file;
        this.target = target;
        missing = Files.notExists(file.path());
        input = missing ? new StreamInput(InputStream.nullInputStream(), true) : file.open();
        Rewrite opened = null;
        try {
            original = new InspectedInput(input, file.settings, InspectedInput.Need.CHARSET, false);
            LineCursor.requireText(original, "writes over it");
            opened = new Rewrite(
                    original, creates() ? new RewriteTarget.Copy(file.path()) : target, file.settings.disk());
            out = opened;
            lines = new NewVersionWriter(original, out);
        } catch (IOException | RuntimeException e) {
            close(opened, input);
            throw e;
        }
    }

    /** Counts the endings that the original has under another rule than its own. */
    EndingCounts endings(SeparatorRule rule) throws IOException {
        try (InputStream in = input.preview()) {
            int bom = in.readNBytes(original.detection().bomLength()).length;
            LineScanner scanner = LineScanner.of(in, original.encoding(), rule, bom, 0);
            EndingCounts endings = new EndingCounts();
            while (scanner.next(InspectedInput.PIECE_BYTES)) {
                endings.add(scanner.ending(), 1);
            }
            return endings;
        }
    }

    /** Passes on what has been written, if someone can read it before the commit. */
    void flush() throws IOException {
        if (target instanceof RewriteTarget.Stream) {
            out.flush();
        }
    }

    EditResult commit() throws IOException {
        if (creates() && Files.exists(file.path())) {
            throw new IOException("another program made it meanwhile, so it was left as that program wrote it");
        }
        List<Warning> warnings = lines.warnings();
        boolean changed = out.commit(warnings) || missing;
        file.committed(target, changed);
        return new EditResult(new EditResult.Totals(changed, false, false, 0, 0, 0, 0, warnings));
    }

    @Override
    public void close() throws IOException {
        try (original) {
            close(out, input);
        }
    }

    private boolean creates() {
        return missing && target instanceof RewriteTarget.InPlace;
    }

    private static void close(@Nullable Rewrite out, Input input) throws IOException {
        try (input) {
            if (out != null) {
                out.close();
            }
        }
    }
}
