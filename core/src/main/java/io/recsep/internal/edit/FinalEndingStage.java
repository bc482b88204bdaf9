package io.recsep.internal.edit;

import io.recsep.Separator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Removes all the endings at the end of a file, so that doing it twice changes nothing more. Endings are held back
 * until text follows them. They are not part of the saved state, so only the library may use this stage.
 */
final class FinalEndingStage extends EditStage {
    /** Bounds memory. After this many changes of ending with no text between, the held endings are written. */
    private static final int MAX_RUNS = 1 << 16;

    private record RepeatedEnding(Separator ending, long count) {}

    private final List<RepeatedEnding> held = new ArrayList<>();

    FinalEndingStage(EditStep.RemoveFinalEnding step) {
        super(step);
    }

    @Override
    void edit(Piece piece) throws IOException {
        if (piece.length > 0 || held.size() == MAX_RUNS) {
            writeHeldEndings();
            next.accept(new Piece(
                    piece.bytes, piece.offset, piece.length, Piece.Completeness.PART, Separator.NONE, piece.encoding));
        }
        if (piece.terminated()) {
            boolean repeats =
                    !held.isEmpty() && held.get(held.size() - 1).ending.equals(piece.ending);
            long before = repeats ? held.remove(held.size() - 1).count : 0;
            held.add(new RepeatedEnding(piece.ending, before + 1));
        }
    }

    @Override
    void atEnd() {
        matches = held.stream()
                .filter(run -> !run.ending.isNone())
                .mapToLong(run -> run.count)
                .sum();
    }

    private void writeHeldEndings() throws IOException {
        for (RepeatedEnding run : held) {
            for (long index = 0; index < run.count; index++) {
                next.accept(Piece.EMPTY.terminatedBy(run.ending));
            }
        }
        held.clear();
    }
}
