package io.recsep;

import io.recsep.internal.io.Disk;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The real disk, behaving as Linux's SMB client does: a rename over an open file fails, and the file is deleted when it
 * is closed. Until then it is listed, but cannot be opened.
 */
public final class SmbDisk {
    private final List<Path> open = new ArrayList<>();
    private final Set<Path> deletedOnClose = new HashSet<>();

    private SmbDisk() {}

    public static Disk create() {
        SmbDisk share = new SmbDisk();
        return (Disk) Proxy.newProxyInstance(
                Disk.class.getClassLoader(),
                new Class<?>[] {Disk.class},
                (proxy, method, args) -> share.on(method, args));
    }

    private Object on(Method method, Object[] args) throws Throwable {
        if (method.getName().equals("open")) {
            return open((Path) args[0], (Disk.Access) args[1]);
        } else if (method.getName().equals("rename") && open.contains((Path) args[1])) {
            if (Files.exists((Path) args[1])) {
                deletedOnClose.add((Path) args[1]);
                throw new AccessDeniedException(args[0].toString(), args[1].toString(), null);
            }
        }
        return call(Disk.LOCAL, method, args);
    }

    private Object open(Path file, Disk.Access access) throws IOException {
        if (deletedOnClose.contains(file)) {
            throw new NoSuchFileException(file.toString());
        }
        Disk.Handle real = Disk.LOCAL.open(file, access);
        open.add(file);
        boolean[] closed = {false};
        return Proxy.newProxyInstance(
                Disk.class.getClassLoader(), new Class<?>[] {Disk.Handle.class}, (proxy, method, args) -> {
                    if (method.getName().equals("close") && !closed[0]) {
                        closed[0] = true;
                        open.remove(file);
                        if (!open.contains(file) && deletedOnClose.remove(file)) {
                            Files.delete(file);
                        }
                    }
                    return call(real, method, args);
                });
    }

    private static Object call(Object real, Method method, Object[] args) throws Throwable {
        try {
            return method.invoke(real, args);
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
    }
}
