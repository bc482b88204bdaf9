package io.recsep.connect.common.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** 64-bit digests, used as ids and in file names. They are stored, so a caller's inputs must never change. */
public final class Digests {
    private Digests() {}

    /** The first 64 bits of the SHA-256 of the parts as text, each followed by a zero byte. */
    public static long of(Object... parts) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            for (Object part : parts) {
                digest.update(part.toString().getBytes(UTF_8));
                digest.update((byte) 0);
            }
            return ByteBuffer.wrap(digest.digest()).getLong();
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }

    public static String hex(long digest) {
        return HexFormat.of().toHexDigits(digest);
    }
}
