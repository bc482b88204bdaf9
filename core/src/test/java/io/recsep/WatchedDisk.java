package io.recsep;

import io.recsep.internal.io.Disk;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;

/** The real disk, with a hook before each call on it or on one of its handles. */
final class WatchedDisk {
    interface Hook {
        void before(String operation) throws IOException;
    }

    private WatchedDisk() {}

    static ReadOptions options(Hook hook) {
        return ReadOptions.defaults().disk(watched(Disk.class, Disk.LOCAL, hook));
    }

    private static <T> T watched(Class<T> type, T real, Hook hook) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, method, args) -> {
            if (!method.getName().equals("close")) {
                hook.before(method.getName());
            }
            try {
                Object result = method.invoke(real, args);
                return result instanceof Disk.Handle handle ? watched(Disk.Handle.class, handle, hook) : result;
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
        }));
    }
}
