package example;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.SigningKey;
import java.security.SecureRandom;

public final class Main {
    private Main() {}

    public static void main(String[] args) {
        Engine.shared().warmUp().join();
        SigningKey key = SigningKey.random(new SecureRandom());
        byte[] digest = new byte[32];
        System.out.println("valid: " + Ecdsa.verify(key.publicKey(), digest, Ecdsa.sign(key, digest)));
        System.out.println("engine: " + Engine.shared().reason());
    }
}
