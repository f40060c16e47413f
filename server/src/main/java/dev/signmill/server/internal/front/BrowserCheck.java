package dev.signmill.server.internal.front;

import dev.signmill.server.internal.reply.Refused;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.util.NetUtil;
import java.util.List;
import java.util.function.Supplier;

/**
 * Keeps web pages out. A page of another site shows its {@code Origin}. One whose name has been pointed at this machine
 * (DNS rebinding) shows that name as {@code Host}; an IP address cannot be pointed elsewhere, so any will do.
 */
public final class BrowserCheck {
    private final List<String> allowed;
    private final Supplier<List<String>> certified;

    /** A name may start with {@code *.}, which stands for one label. */
    public BrowserCheck(List<String> allowed, Supplier<List<String>> certified) {
        this.allowed = List.copyOf(allowed);
        this.certified = certified;
    }

    void require(HttpVersion version, HttpHeaders headers) {
        List<String> hosts = headers.getAll(HttpHeaderNames.HOST);
        // As load balancers' probes are, and no browser's request.
        if (hosts.isEmpty() && version.equals(HttpVersion.HTTP_1_0) && !headers.contains(HttpHeaderNames.ORIGIN)) {
            return;
        }
        if (hosts.size() != 1) {
            throw Refused.bad("send one Host header");
        }
        String host = hosts.get(0);
        if (!isOurs(withoutPort(host))) {
            throw new Refused(
                    403, "forbidden", "the Host header is none of this server's names; add it with --allow-host");
        }
        for (String origin : headers.getAll(HttpHeaderNames.ORIGIN)) {
            if (!origin.equalsIgnoreCase("http://" + host) && !origin.equalsIgnoreCase("https://" + host)) {
                throw new Refused(403, "forbidden", "web pages get no answer; send no Origin header");
            }
        }
    }

    public static String withoutPort(String host) {
        int colon = host.lastIndexOf(':');
        String name = colon > host.lastIndexOf(']') ? host.substring(0, colon) : host;
        return name.endsWith(".") ? name.substring(0, name.length() - 1) : name;
    }

    private boolean isOurs(String name) {
        return NetUtil.isValidIpV4Address(name)
                || name.equalsIgnoreCase("localhost")
                || NetUtil.isValidIpV6Address(name)
                || isAmong(name, allowed)
                || isAmong(name, certified.get());
    }

    private static boolean isAmong(String name, List<String> names) {
        int dot = name.indexOf('.');
        String wildcard = dot > 0 ? "*" + name.substring(dot) : name;
        return names.stream().anyMatch(ours -> ours.equalsIgnoreCase(name) || ours.equalsIgnoreCase(wildcard));
    }
}
