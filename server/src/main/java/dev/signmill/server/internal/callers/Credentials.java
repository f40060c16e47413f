package dev.signmill.server.internal.callers;

import dev.signmill.policy.Policy;
import dev.signmill.policy.internal.access.PolicyCallers;
import dev.signmill.server.internal.reply.Refused;
import java.security.cert.CertificateEncodingException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a request shows. An {@code Authorization} header decides alone, so a certificate never makes up for a wrong token. */
public final class Credentials {
    private static final String BEARER = "Bearer ";

    private final List<String> authorizations;
    private final @Nullable X509Certificate certificate;

    /** The handshake has checked the certificate's chain. */
    public Credentials(List<String> authorizations, @Nullable X509Certificate certificate) {
        this.authorizations = authorizations;
        this.certificate = certificate;
    }

    Optional<String> callerIn(Policy policy) {
        if (!authorizations.isEmpty()) {
            return token().flatMap(token -> PolicyCallers.ofToken(policy, token));
        }
        try {
            // A connection, or a session that is resumed, can outlive its certificate.
            return certificate == null || !isInDate(certificate)
                    ? Optional.empty()
                    : PolicyCallers.ofCertificate(policy, certificate.getEncoded());
        } catch (CertificateEncodingException e) {
            return Optional.empty();
        }
    }

    private Optional<String> token() {
        String header = authorizations.get(0);
        return authorizations.size() == 1 && header.regionMatches(true, 0, BEARER, 0, BEARER.length())
                ? Optional.of(header.substring(BEARER.length()).strip()).filter(token -> !token.isEmpty())
                : Optional.empty();
    }

    private static boolean isInDate(X509Certificate certificate) {
        try {
            certificate.checkValidity();
            return true;
        } catch (CertificateException e) {
            return false;
        }
    }

    /** Why they are nobody's. It never quotes them. */
    public Refused refusal() {
        String why;
        if (!authorizations.isEmpty()) {
            why = token().isEmpty()
                    ? "send one header 'Authorization: Bearer TOKEN'"
                    : "the token is no caller's; it may have been revoked";
        } else if (certificate != null) {
            why = isInDate(certificate)
                    ? "the client certificate is no caller's; the policy needs its certificateSha256"
                    : "the client certificate has expired";
        } else {
            why = "send 'Authorization: Bearer TOKEN', or a client certificate";
        }
        return new Refused(401, "unauthenticated", why);
    }
}
