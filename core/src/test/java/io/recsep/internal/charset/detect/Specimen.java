package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;

/** A text from {@code samples.txt} in one charset. */
record Specimen(String group, String language, Shape shape, Charset charset, String text) {
    enum Shape {
        PROSE,
        SENTENCE,
        TABLE
    }

    private static final String TONES = "\u0300\u0301\u0303\u0309\u0323";

    byte[] bytes() {
        return text.getBytes(charset);
    }

    static List<Specimen> all() throws IOException {
        List<String> lines;
        try (InputStream in = Specimen.class.getResourceAsStream("samples.txt")) {
            lines = new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                    .toList();
        }
        List<Specimen> all = new ArrayList<>();
        for (int at = 0; at < lines.size(); at += 3) {
            List<String> title = List.of(lines.get(at).split(" ", -1));
            String prose = lines.get(at + 1);
            String table = "name;city|" + lines.get(at + 2);
            for (String charset : title.subList(2, title.size())) {
                add(all, title, Shape.PROSE, charset, prose);
                add(all, title, Shape.TABLE, charset, table);
                for (String sentence : prose.split("\\|", -1)) {
                    add(all, title, Shape.SENTENCE, charset, sentence);
                }
            }
        }
        return all;
    }

    private static void add(List<Specimen> all, List<String> title, Shape shape, String charsetName, String lines) {
        Charset charset = Charset.forName(charsetName);
        String text = adaptedTo(charset, lines.replace("|", "\r\n") + "\r\n");
        if (!charset.newEncoder().canEncode(text)) {
            throw new IllegalStateException(charset + " cannot hold " + text);
        }
        if (text.chars().anyMatch(c -> c >= 0x80)) {
            all.add(new Specimen(title.get(0), title.get(1), shape, charset, text));
        }
    }

    private static String adaptedTo(Charset charset, String text) {
        return switch (charset.name()) {
            case "ISO-8859-16" -> text.replace('ş', 'ș').replace('Ş', 'Ș').replace('ţ', 'ț');
            case "windows-1258" -> withTonesApart(text, charset);
            default -> text;
        };
    }

    private static String withTonesApart(String text, Charset charset) {
        StringBuilder adapted = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            String letter = text.substring(i, i + 1);
            if (charset.newEncoder().canEncode(letter)) {
                adapted.append(letter);
            } else {
                String parts = Normalizer.normalize(letter, Normalizer.Form.NFD);
                adapted.append(Normalizer.normalize(parts.replaceAll("[" + TONES + "]", ""), Normalizer.Form.NFC))
                        .append(parts.replaceAll("[^" + TONES + "]", ""));
            }
        }
        return adapted.toString();
    }
}
