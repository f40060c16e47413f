package dev.signmill.pipeline.internal.threads;

import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * The unpinned threads that do all that a worker may not: pull from sources, load keys and run subscribers. Any of that
 * may block, so the pool grows when a task has had to wait.
 *
 * <p>The JDK's pools take a lock in {@code execute} and start threads there, which would inherit a pinned worker's CPU.
 * Here {@code execute} is lock-free, and only the supervisor starts threads.
 */
public final class Couriers implements Executor {
    private static final int MAX_THREADS = 512;

    /** A source, a subscriber and a key load. */
    private static final int CORE_THREADS = 3;

    private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
    private static final long KEEP_ALIVE_NANOS = TimeUnit.SECONDS.toNanos(30);

    private record Task(Runnable body, long queuedAt) {}

    private final Queue<Task> tasks = new ConcurrentLinkedQueue<>();
    private final Deque<Thread> idle = new ConcurrentLinkedDeque<>();
    private final AtomicInteger threads = new AtomicInteger();
    private final Thread supervisor = Threads.daemon("signmill-supervisor", this::supervise);
    private volatile boolean stopped;

    /** While it is not, the supervisor looks at the queue by itself, and waking it would only cost a system call. */
    private volatile boolean supervisorIdle;

    public void start() {
        for (int i = 0; i < CORE_THREADS; i++) {
            addThread(true);
        }
        supervisor.start();
    }

    /** After {@link #stop} no worker is left to call this, and a late subscriber's task runs on its own thread. */
    @Override
    public void execute(Runnable body) {
        Task task = new Task(body, System.nanoTime());
        tasks.add(task);
        if (stopped && tasks.remove(task)) {
            run(task);
            return;
        }
        Thread free = idle.pollFirst();
        if (free != null) {
            LockSupport.unpark(free);
        } else if (supervisorIdle) {
            supervisorIdle = false;
            LockSupport.unpark(supervisor);
        }
    }

    /** Tasks that are queued or running still finish. */
    public void stop() {
        stopped = true;
        idle.forEach(LockSupport::unpark);
        LockSupport.unpark(supervisor);
    }

    private void supervise() {
        while (!stopped || !tasks.isEmpty()) {
            Task oldest = tasks.peek();
            if (oldest == null) {
                supervisorIdle = true;
                if (tasks.isEmpty() && !stopped) {
                    LockSupport.park(this);
                }
                supervisorIdle = false;
                continue;
            }
            if (System.nanoTime() - oldest.queuedAt() > PATIENCE_NANOS) {
                Thread free = idle.pollFirst();
                if (free != null) {
                    LockSupport.unpark(free);
                } else if (threads.get() < MAX_THREADS) {
                    tryAddThread();
                }
            }
            Threads.sleep(PATIENCE_NANOS / 2);
        }
    }

    /** A container may be at its limit of threads for now. */
    private void tryAddThread() {
        try {
            addThread(false);
        } catch (OutOfMemoryError noThread) {
            Log.warn("cannot start a thread, so blocked subscribers may hold up others");
            Threads.sleep(TimeUnit.SECONDS.toNanos(1));
        }
    }

    private void addThread(boolean core) {
        Threads.daemon("signmill-courier", () -> serve(core)).start();
        threads.incrementAndGet();
    }

    private void serve(boolean core) {
        Thread self = Thread.currentThread();
        long lastWork = System.nanoTime();
        while (true) {
            Task task = tasks.poll();
            if (task != null) {
                run(task);
                lastWork = System.nanoTime();
            } else if (stopped || (!core && System.nanoTime() - lastWork > KEEP_ALIVE_NANOS)) {
                threads.decrementAndGet();
                return;
            } else {
                // A subscriber may have left the interrupt flag set, which would make parking a spin.
                Thread.interrupted();
                idle.addFirst(self);
                if (tasks.isEmpty() && !stopped) {
                    LockSupport.parkNanos(this, core ? Long.MAX_VALUE : KEEP_ALIVE_NANOS);
                }
                idle.remove(self);
            }
        }
    }

    private static void run(Task task) {
        try {
            task.body().run();
        } catch (RuntimeException | Error e) {
            Log.error("a subscriber or a source threw", e);
        }
    }
}
