package io.recsep.internal.charset.detect;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The magic numbers of binary formats. Only those that no text would start with are listed. A format whose magic number
 * is a plain word, such as BM, MZ, ID3, GIF89a or RIFF, is recognised by the control bytes that follow.
 */
final class BinarySignatures {
    private static final List<String> PREFIXES = List.of(
            "\211PNG\r\n",
            "\211PNG\n",
            "\211HDF\r\n",
            "\377\330\377", // JPEG
            "PK\3\4",
            "PK\5\6",
            "PK\7\10",
            "\37\213", // gzip
            "\37\235", // compress
            "\3757zXZ",
            "7z\274\257\47\34",
            "\50\265\57\375", // Zstandard
            "\4\"M\30", // LZ4
            "Rar!\32\7",
            "\177ELF",
            "\312\376\272\276", // Java class, Mach-O
            "\317\372\355\376", // Mach-O
            "\320\317\21\340\241\261", // Office before 2007
            "\254\355\0\5", // Java serialization
            "SQLite format 3\0",
            "PAR1\25",
            "Obj\1\2\26avro",
            "Obj\1\4\26avro",
            "Obj\1\4\24avro",
            "!<arch>\n",
            "# v2 git bundle\n",
            "# v3 git bundle\n",
            "ply\nformat binary_",
            "ply\r\nformat binary_",
            "#?RADIANCE\n",
            "SIMPLE  =                    T"); // FITS

    private static final int TAR_MAGIC_POSITION = 257;
    private static final String UTF_8_BOM = "\357\273\277";

    /** What mysqldump writes before a raw blob, and how PNG, JPEG and gzip start. */
    private static final List<String> BLOB_STARTS = List.of("_binary '", "\211PNG", "\377\330\377", "\37\213");

    private BinarySignatures() {}

    /** Whether a blob starts anywhere in the bytes, decoded as ISO-8859-1. A short blob may have no other sign. */
    static boolean hasBlobStart(String bytes) {
        return BLOB_STARTS.stream().anyMatch(bytes::contains);
    }

    /**
     * Tells whether the head, decoded as ISO-8859-1, has the magic number of a binary format. A BOM or blank lines may
     * come first, as a web script leaves them before a download.
     *
     * @param full whether the file may go on after the head
     */
    static boolean match(String head, boolean full) {
        int start = paddingEnd(head);
        for (String prefix : PREFIXES) {
            if (head.startsWith(prefix, start)) {
                return true;
            }
        }
        return head.startsWith("ustar\0", TAR_MAGIC_POSITION)
                || head.startsWith("ustar  \0", TAR_MAGIC_POSITION)
                || (head.startsWith("BZh") && head.startsWith("1AY&SY", 4))
                || isRawNetpbm(head)
                || PdfHeader.isIn(head, start, full);
    }

    /** Names the format if the head starts one that is text, but is broken by any change in length; else null. */
    static @Nullable String textThatCountsBytes(String head) {
        if (head.startsWith("WARC/1.0\r\n") || head.startsWith("WARC/1.1\r\n")) {
            return "a web archive";
        }
        return head.startsWith("SVN-fs-dump-format-version: ") ? "a Subversion dump" : null;
    }

    private static int paddingEnd(String head) {
        int at = 0;
        while (at < head.length()) {
            if (head.startsWith(UTF_8_BOM, at)) {
                at += UTF_8_BOM.length();
            } else if (" \t\r\n\f\0".indexOf(head.charAt(at)) >= 0) {
                at++;
            } else {
                break;
            }
        }
        return at;
    }

    /** A raw Netpbm image has a text header, and a bright one has no control bytes among its pixels either. */
    private static boolean isRawNetpbm(String head) {
        return (head.startsWith("P5") || head.startsWith("P6"))
                && head.matches("(?s)P.\\n(#[^\\n]*\\n){0,8}\\d+ \\d+\\n(255|65535)\\n.+");
    }
}
