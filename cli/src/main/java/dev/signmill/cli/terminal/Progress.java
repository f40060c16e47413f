package dev.signmill.cli.terminal;

import java.util.function.LongConsumer;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar on standard error: only on a terminal, and only once the work has proved long. One thread at a time. */
public final class Progress implements LongConsumer, AutoCloseable {
    public static final long UNKNOWN = -1;

    private static final long QUIET_NANOS = 700_000_000;
    private static final int WIDTH = 79;

    private final String task;
    private final long total;
    private final boolean shown;
    private final long start = System.nanoTime();
    private @Nullable ProgressBar bar;

    /** A bar would garble results that scroll by on the same terminal. */
    public Progress(String task, long total, boolean besideResults) {
        this.task = task;
        this.total = total;
        shown = Terminal.isWatched() && !(besideResults && Terminal.showsResults());
    }

    @Override
    public void accept(long done) {
        if (bar == null && shown && System.nanoTime() - start > QUIET_NANOS) {
            bar = new ProgressBarBuilder()
                    .setTaskName(task)
                    .setInitialMax(total)
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(200)
                    .setConsumer(new ConsoleProgressBarConsumer(Terminal.ERR, WIDTH))
                    .build();
        }
        if (bar != null) {
            bar.stepTo(done);
        }
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
        }
    }
}
