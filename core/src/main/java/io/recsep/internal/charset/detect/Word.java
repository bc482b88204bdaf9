package io.recsep.internal.charset.detect;

import java.text.Normalizer;

/** A run of letters of one script, in lower case. */
record Word(String letters, Script script, boolean ascii) {
    static Word of(String text, int from, int to) {
        char[] letters = new char[to - from];
        boolean ascii = true;
        boolean combining = false;
        for (int i = 0; i < letters.length; i++) {
            char c = text.charAt(from + i);
            ascii &= c < 0x80;
            combining |= Script.isAccent(c);
            // Lowering İ would lose what makes it Turkish.
            letters[i] = c == 'İ' ? c : c == 'Σ' && i == letters.length - 1 ? 'ς' : Character.toLowerCase(c);
        }
        String lower = new String(letters);
        return new Word(
                combining ? Normalizer.normalize(lower, Normalizer.Form.NFC) : lower,
                Script.of(text.charAt(from)),
                ascii);
    }

    // The generated equals and hashCode take tens of milliseconds to link, which a short command would feel.
    @Override
    public boolean equals(Object other) {
        return other instanceof Word word && letters.equals(word.letters);
    }

    @Override
    public int hashCode() {
        return letters.hashCode();
    }
}
