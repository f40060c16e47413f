package dev.signmill.policy.internal.log;

import dev.signmill.keystore.internal.files.SafeFiles;
import java.io.FileDescriptor;
import java.io.IOException;
import java.nio.file.Path;

/** What makes the log outlast a power cut. Tests put one in between that watches, or fails. */
public interface Disk {
    Disk SYSTEM = new Disk() {
        @Override
        public void sync(FileDescriptor file) throws IOException {
            file.sync();
        }

        @Override
        public void syncNames(Path folder) throws IOException {
            SafeFiles.sync(folder);
        }
    };

    /** The file's bytes, from any thread. */
    void sync(FileDescriptor file) throws IOException;

    /** Which files the folder has. */
    void syncNames(Path folder) throws IOException;
}
