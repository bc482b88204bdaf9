package io.recsep.internal.edit;

import java.io.IOException;

/** Takes a file's pieces in order. */
public interface PieceSink {
    void accept(Piece piece) throws IOException;
}
