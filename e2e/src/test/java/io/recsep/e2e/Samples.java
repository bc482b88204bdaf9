package io.recsep.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Files for the tests to send. */
final class Samples {
    private Samples() {}

    /** Text that is hard to carry exactly, under names that a converter might take for something else. */
    static Map<String, byte[]> awkward() {
        Map<String, byte[]> files = new TreeMap<>();
        files.put("unix.txt", utf8("one\ntwo\n"));
        files.put("windows/bom.csv", utf8("\ufeffid,name\r\n1,Åsa\r\n"));
        files.put("old mac/notes.txt", utf8("a\rb\r"));
        files.put("mixed.txt", utf8("a\r\n\nb\rc\r\r\nd"));
        files.put("empty", new byte[0]);
        files.put("007", utf8("007\nnull\n{\"a\":1}"));
        files.put("null", utf8("\n"));
        files.put("1,2.csv", utf8("\"quoted\\\"\t\u001b[1m\u2028\n"));
        files.put("wide/le.txt", "\ufeff\u010a\u0a0d😀\r\nend".getBytes(UTF_16LE));
        files.put("wide/be.txt", "no byte order mark\nat all\n".getBytes(UTF_16BE));
        files.put("legacy/western.txt", "Grüße aus Köln…\r\nschön\r\n".getBytes(Charset.forName("windows-1252")));
        files.put("legacy/japanese.txt", "これは日本語の文章です。\r\n".repeat(5).getBytes(Charset.forName("windows-31j")));
        files.put("broken.txt", "\u00ef\u00bb\u00bfgood\nbad \u00ff\u00c3\ngood\n".getBytes(ISO_8859_1));
        files.put("long-line.txt", utf8("first\n" + "€\"x".repeat(400_000) + "\r\nlast\n"));
        files.put("many-lines.txt", numbered("many", 3000));
        return files;
    }

    /** Lines that all differ, with endings of three kinds. The same arguments give the same bytes. */
    static byte[] numbered(String label, int lines) {
        StringBuilder text = new StringBuilder();
        String[] endings = {"\n", "\r\n", "\r"};
        for (int line = 1; line <= lines; line++) {
            text.append(label).append(" € line ").append(line).append(endings[line % endings.length]);
        }
        return utf8(text.toString());
    }

    static byte[] binary() {
        byte[] bytes = new byte[20_000];
        new Random(1).nextBytes(bytes);
        return bytes;
    }

    static byte[] utf8(String text) {
        return text.getBytes(UTF_8);
    }
}
