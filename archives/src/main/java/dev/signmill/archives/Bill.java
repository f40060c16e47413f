package dev.signmill.archives;

import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/** Turns CycloneDX's bill of what Maven resolved into the bill of what an archive holds. Jars are matched by hash. */
final class Bill {
    private static final String COMMAND = "lib/signmill.jar";
    private static final ObjectMapper JSON = new ObjectMapper();

    private final ObjectNode bom;
    private final ArrayNode components = JSON.createArrayNode();
    private final List<Item> items = new ArrayList<>();

    Bill(Path resolved, List<Jar> jars, Notices notices) throws IOException {
        bom = (ObjectNode) JSON.readTree(resolved.toFile());
        Map<String, ObjectNode> byHash = new HashMap<>();
        for (JsonNode component : bom.required("components")) {
            component.path("hashes").forEach(hash -> byHash.put(text(hash, "content"), (ObjectNode) component));
        }
        List<Jar> unknown = new ArrayList<>();
        for (Jar jar : jars) {
            ObjectNode component = byHash.get(jar.originalSha256());
            if (component != null) {
                components.add(component);
                describe(jar, component, notices);
            } else if (jar.place().equals(COMMAND)) {
                describe(jar, bom.withObject("/metadata/component"), notices);
            } else {
                unknown.add(jar);
            }
        }
        List<Item> known = List.copyOf(items);
        unknown.forEach(jar -> describeRepeat(jar, known));
        items.sort(Comparator.comparing(item -> item.jar().place()));
        bom.set("components", components);
        dropLinksToWhatIsNotShipped();
    }

    List<Item> items() {
        return items;
    }

    void write(Path file) throws IOException {
        bom.put("serialNumber", "urn:uuid:" + UUID.nameUUIDFromBytes(JSON.writeValueAsBytes(bom)));
        var layout = new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n"));
        Files.writeString(file, JSON.writer(layout).writeValueAsString(bom) + "\n");
    }

    private void describe(Jar jar, ObjectNode component, Notices notices) throws IOException {
        String group = text(component, "group");
        String artifact = text(component, "name");
        notices.license(group, artifact)
                .ifPresent(id -> component
                        .putArray("licenses")
                        .addObject()
                        .putObject("license")
                        .put("id", id));
        // The others name where a project is built and uploaded.
        List<JsonNode> links = component
                .path("externalReferences")
                .valueStream()
                .filter(link -> text(link, "type").equals("website"))
                .toList();
        component.putArray("externalReferences").addAll(links);
        if (jar.isTrimmed()) {
            ObjectNode pedigree = component.putObject("pedigree");
            ObjectNode original = pedigree.putArray("ancestors").addObject();
            original.setAll(component.deepCopy().retain("type", "group", "name", "version", "purl"));
            putHash(original, jar.originalSha256());
            pedigree.put("notes", "Without the native libraries of other platforms; otherwise unchanged.");
        }
        locate(jar, component);

        List<String> licenses = component
                .path("licenses")
                .valueStream()
                .map(choice -> text(choice, "expression")
                        + text(choice.path("license"), "id")
                        + text(choice.path("license"), "name"))
                .toList();
        String website = links.isEmpty() ? "" : text(links.get(0), "url");
        items.add(new Item(jar, group, artifact, licenses, website, List.of()));
    }

    /** A jar that Maven did not resolve may only repeat the classes of those that it did. */
    private void describeRepeat(Jar jar, List<Item> known) {
        Set<String> unexplained = new HashSet<>(jar.classes());
        List<Item> sources = new ArrayList<>();
        for (Item item : known) {
            if (unexplained.removeAll(Set.copyOf(item.jar().classes()))) {
                sources.add(item);
            }
        }
        if (!unexplained.isEmpty() || sources.size() < 2) {
            throw new IllegalStateException(
                    jar.place() + " is not among cli's dependencies; if an older build left it, run 'mvn clean'");
        }
        List<String> places = sources.stream().map(item -> item.jar().place()).toList();
        String licenses = String.join(
                " and ",
                sources.stream()
                        .map(item -> String.join(" or ", item.licenses()))
                        .distinct()
                        .toList());
        ObjectNode component = components.addObject();
        component.put("type", "file").put("bom-ref", jar.place()).put("name", jar.place());
        component.put("description", "Repeats the classes of " + String.join(", ", places));
        component.putArray("licenses").addObject().putObject("license").put("name", licenses);
        locate(jar, component);
        items.add(new Item(jar, "", "", List.of(licenses), "", places));
    }

    private void dropLinksToWhatIsNotShipped() {
        Set<String> shipped = new HashSet<>(components.findValuesAsText("bom-ref"));
        shipped.add(text(bom.at("/metadata/component"), "bom-ref"));
        ArrayNode graph = bom.withArrayProperty("dependencies");
        graph.removeIf(node -> !shipped.contains(text(node, "ref")));
        for (JsonNode node : graph) {
            node.withArrayProperty("dependsOn").removeIf(ref -> !shipped.contains(ref.asText()));
        }
    }

    private static void locate(Jar jar, ObjectNode component) {
        putHash(component, jar.sha256());
        component
                .withObjectProperty("evidence")
                .withArrayProperty("occurrences")
                .addObject()
                .put("location", jar.place());
    }

    private static void putHash(ObjectNode component, String sha256) {
        component.putArray("hashes").addObject().put("alg", "SHA-256").put("content", sha256);
    }

    private static String text(JsonNode node, String field) {
        return node.path(field).asText();
    }
}
