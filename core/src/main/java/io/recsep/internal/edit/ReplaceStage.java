package io.recsep.internal.edit;

import io.recsep.Separator;
import io.recsep.internal.lines.SeparatorRule;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Replaces the matches of a regex within each line. */
final class ReplaceStage extends EditStage {
    private final EditStep.ReplaceMatches step;
    private final RegexSearch search;
    private long editedBytes;

    ReplaceStage(EditStep.ReplaceMatches step) {
        super(step);
        this.step = step;
        this.search = new RegexSearch(step.find());
    }

    @Override
    void edit(Piece piece) throws IOException {
        if (belowLimit()) {
            CharSequence text = piece.text(encoding);
            if (search.occursIn(text, line())) {
                replaceIn(new LineText(piece, text, encoding));
                return;
            }
        }
        next.accept(piece);
    }

    private void replaceIn(LineText line) throws IOException {
        LineBuilder builder = new LineBuilder(encoding, partBytes, edited -> {
            editedBytes += edited.length;
            if (!edited.continues()) {
                checkLength(editedBytes, line.piece);
                editedBytes = 0;
            }
            next.accept(edited);
        });
        ReplaceTemplate.Output target = new ReplaceTemplate.Output() {
            /** The ending for line breaks in the replacement, chosen once so that all in this line get the same. */
            private @Nullable Separator ending;

            @Override
            public void copy(int from, int to) throws IOException {
                builder.copy(line, from, to);
            }

            @Override
            public void append(String text) throws IOException {
                builder.append(text);
            }

            @Override
            public void lineBreak(String written) throws IOException {
                ending = ending == null ? endingBeside(line.piece) : ending;
                boolean isBreak = InsertedLines.isLineBreak(ending);
                if (isBreak && !rule.recordStart().isEmpty()) {
                    builder.append(ending.text()); // the record stays one line
                } else if (isBreak || rule.kind() == SeparatorRule.RuleType.EDI) {
                    builder.emit(Piece.Completeness.TERMINATED, ending);
                } else {
                    builder.append(written);
                }
            }
        };
        int copied = 0;
        do {
            matches++;
            builder.copy(line, copied, search.match().start());
            step.with().expand(search.match(), target);
            copied = search.match().end();
        } while (belowLimit() && search.find(search.resumeAt()));
        builder.copy(line, copied, line.text.length());
        builder.emit(line.piece.kind, line.piece.ending);
    }
}
