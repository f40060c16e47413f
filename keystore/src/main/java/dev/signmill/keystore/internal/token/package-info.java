/** A PKCS #11 token, as the JDK's SunPKCS11 provider shows it. */
@NullMarked
package dev.signmill.keystore.internal.token;

import org.jspecify.annotations.NullMarked;
