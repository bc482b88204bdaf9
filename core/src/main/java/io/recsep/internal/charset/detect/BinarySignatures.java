package io.recsep.internal.charset.detect;

import java.util.List;

/**
 * The magic numbers of binary formats. Only those that no text would start with are listed. A format whose magic number
 * is a plain word, such as BM, MZ, ID3, GIF89a or RIFF, is recognised by the control bytes that follow.
 */
final class BinarySignatures {
    private static final List<String> PREFIXES = List.of(
            "%PDF-1.",
            "%PDF-2.",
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
            "!<arch>\n");

    private static final int TAR_MAGIC_POSITION = 257;

    private BinarySignatures() {}

    /** Tells whether the head, decoded as ISO-8859-1, has the magic number of a binary format. */
    static boolean match(String head) {
        for (String prefix : PREFIXES) {
            if (head.startsWith(prefix)) {
                return true;
            }
        }
        return head.startsWith("ustar\0", TAR_MAGIC_POSITION)
                || head.startsWith("ustar  \0", TAR_MAGIC_POSITION)
                || (head.startsWith("BZh") && head.startsWith("1AY&SY", 4))
                || isRawNetpbm(head);
    }

    /** A raw Netpbm image has a text header, and a bright one has no control bytes among its pixels either. */
    private static boolean isRawNetpbm(String head) {
        return (head.startsWith("P5") || head.startsWith("P6"))
                && head.matches("(?s)P.\\n(#[^\\n]*\\n){0,8}\\d+ \\d+\\n(255|65535)\\n.+");
    }
}
