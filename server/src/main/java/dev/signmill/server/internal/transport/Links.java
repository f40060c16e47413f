package dev.signmill.server.internal.transport;

import dev.signmill.server.internal.limits.Limits;
import dev.signmill.server.internal.limits.Ration;
import dev.signmill.server.internal.threads.Threads;
import io.netty.channel.Channel;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** All open connections. Those that have shown no caller have a limit of their own, so they can crowd no caller out. */
public final class Links {
    private final Limits limits;
    private final Ration known;
    private final Set<Link> all = ConcurrentHashMap.newKeySet();

    /** Oldest first, under this monitor. */
    private final Set<Link> strangers = new LinkedHashSet<>();

    public Links(Limits limits) {
        this.limits = limits;
        known = new Ration(limits.connections);
    }

    synchronized Link open(Channel channel) {
        Link link = new Link(channel, limits);
        all.add(link);
        strangers.add(link);
        var unused = channel.closeFuture().addListener(closed -> forget(link));
        if (strangers.size() > limits.strangers) {
            Link oldest = strangers.iterator().next();
            strangers.remove(oldest);
            oldest.abort();
        }
        return link;
    }

    /** Counts it as this caller's, unless it is someone's already. False if the caller has its share. */
    public boolean claim(Link link, String caller) {
        if (link.caller != null) {
            return true;
        }
        synchronized (this) {
            if (!strangers.contains(link) || !known.tryTake(caller, 1)) {
                return false;
            }
            strangers.remove(link);
            link.caller = caller;
            return true;
        }
    }

    private synchronized void forget(Link link) {
        all.remove(link);
        strangers.remove(link);
        String caller = link.caller;
        if (caller != null) {
            known.giveBack(caller, 1);
        }
    }

    public int count() {
        return all.size();
    }

    public void sweep() {
        long now = System.nanoTime();
        for (Link link : all) {
            if (link.isOverdue(now) && !Http1Guard.awaitsHead(link.channel)) {
                link.close();
            }
        }
    }

    /** Gives each client that is still sending the time to read its answer. */
    void closeAll() {
        Threads.pollUntil(
                () -> {
                    all.stream().filter(link -> !link.isLingering()).forEach(Link::close);
                    return all.isEmpty();
                },
                limits.linger);
        all.forEach(Link::abort);
    }
}
