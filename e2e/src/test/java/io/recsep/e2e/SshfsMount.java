package io.recsep.e2e;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;

/** A caching network mount of a local folder. sshfs talks to an SFTP server through a pipe, so no socket is opened. */
final class SshfsMount implements AutoCloseable {
    private final Path mountPoint;

    SshfsMount(Path folder, Path mountPoint) throws IOException {
        this.mountPoint = Files.createDirectories(mountPoint);
        String server = Stream.of("/usr/lib/openssh", "/usr/libexec/openssh", "/usr/lib/ssh")
                .map(place -> place + "/sftp-server")
                .filter(program -> Files.isExecutable(Path.of(program)))
                .findFirst()
                .orElseThrow(() -> new IOException("OpenSSH's sftp-server is not installed"));
        Path transport = Files.writeString(Path.of(mountPoint + ".sh"), "#!/bin/sh\nexec " + server + "\n");
        Files.setPosixFilePermissions(transport, PosixFilePermissions.fromString("rwx------"));
        Soak.run("sshfs", "-o", "ssh_command=" + transport, "local:" + folder, mountPoint);
    }

    Path path() {
        return mountPoint;
    }

    @Override
    public void close() throws IOException {
        Soak.run("fusermount3", "-u", "-z", mountPoint);
    }
}
