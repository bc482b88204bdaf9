package io.recsep.internal.edit;

import io.recsep.Separator;
import java.io.IOException;

/** Edits applied directly to a string, without a stage. Each returns its argument if nothing needs editing. */
public final class StringEdits {
    private StringEdits() {}

    /** Changes the endings that the rule {@code auto} finds. */
    public static String setEndings(String text, Separator ending) {
        String wanted = ending.text();
        if (wanted.equals("\n")) { // the usual case, which String's own search does much faster
            String unix = text.indexOf('\r') < 0 ? text : text.replace("\r\n", "\n");
            if (unix.indexOf('\r') < 0) {
                return unix;
            }
        }
        StringBuilder changed = null;
        int copied = 0;
        int cr = text.indexOf('\r');
        int lf = text.indexOf('\n');
        while (cr >= 0 || lf >= 0) {
            int start = cr < 0 || (lf >= 0 && lf < cr) ? lf : cr;
            boolean endsAtLf = lf >= 0 && (lf - start < 2 || (lf - start == 2 && text.charAt(start + 1) == '\r'));
            int end = (endsAtLf ? lf : start) + 1;
            if (end - start != wanted.length() || !text.startsWith(wanted, start)) {
                changed = changed == null ? new StringBuilder(text.length() + 16) : changed;
                changed.append(text, copied, start).append(wanted);
                copied = end;
            }
            cr = cr >= 0 && cr < end ? text.indexOf('\r', end) : cr;
            lf = endsAtLf ? text.indexOf('\n', end) : lf;
        }
        return changed == null
                ? text
                : changed.append(text, copied, text.length()).toString();
    }

    /** Replaces matches in the text as a whole. A line break in the replacement is inserted as the user wrote it. */
    public static String replace(String text, EditStep.ReplaceMatches step) throws IOException {
        RegexSearch search = new RegexSearch(step.find());
        if (!search.occursIn(text, 0)) {
            return text;
        }
        StringBuilder changed = new StringBuilder();
        ReplaceTemplate.Output target = new ReplaceTemplate.Output() {
            @Override
            public void copy(int from, int to) {
                changed.append(text, Math.max(0, from), Math.max(0, to)); // -1 for a group that took no part
            }

            @Override
            public void append(String added) {
                changed.append(added);
            }

            @Override
            public void lineBreak(String written) {
                changed.append(written);
            }
        };
        int copied = 0;
        long matches = 0;
        do {
            changed.append(text, copied, search.match().start());
            step.with().expand(search.match(), target);
            copied = search.match().end();
            if (changed.length() - copied > EditStage.MAX_LINE_BYTES) {
                throw new EditFailedException(
                        "the text would grow by more than " + (EditStage.MAX_LINE_BYTES >> 20) + " MiB");
            }
        } while (++matches != step.limit() && search.find(search.resumeAt()));
        return changed.append(text, copied, text.length()).toString();
    }
}
