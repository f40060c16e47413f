package dev.signmill.archives;

import java.util.List;

/**
 * A line of the bill of materials.
 *
 * @param licenses those to choose from
 * @param repeats for a jar that only repeats the classes of other jars, their places
 */
record Item(Jar jar, String group, String artifact, List<String> licenses, String website, List<String> repeats) {}
