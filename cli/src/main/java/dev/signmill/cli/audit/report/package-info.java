/** Sums up an audit log in one pass, and writes that as one HTML page. Neither memory nor the page grows with the log. */
@NullMarked
package dev.signmill.cli.audit.report;

import org.jspecify.annotations.NullMarked;
