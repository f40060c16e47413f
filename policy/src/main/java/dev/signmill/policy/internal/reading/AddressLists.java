package dev.signmill.policy.internal.reading;

import dev.signmill.policy.internal.rules.AddressSet;
import dev.signmill.policy.internal.rules.NamedAsset;
import dev.signmill.policy.internal.yaml.Document;
import dev.signmill.policy.internal.yaml.Fields;
import dev.signmill.policy.internal.yaml.Value;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a rule's addresses: {@code any}, some in place, or {@code {file: PATH}}. Rules that name one file share its set. */
final class AddressLists {
    private final Path folder;
    private final Sources sources;
    private final Map<List<Object>, AddressSet> files = new HashMap<>();

    AddressLists(Path folder, Sources sources) {
        this.folder = folder;
        this.sources = sources;
    }

    /** Null for any. The asset gives the chain and network. */
    @Nullable
    AddressSet read(Value value, NamedAsset asset) {
        if (value.is("any")) {
            return null;
        }
        if (value.isMap()) {
            Value name = new Fields(value, value.label(), List.of("file"))
                    .required("file", "the path of a list of addresses");
            Path file = name.parse(folder::resolve);
            return files.computeIfAbsent(
                    List.of(name.text(), asset.asset().chain(), asset.network()),
                    unread -> parse(Sources.decode(name.parse(text -> sources.readList(file, text))), file, asset));
        }
        AddressSet set = new AddressSet();
        for (Value item : value.oneOrMore()) {
            if (item.is("any")) {
                throw item.wrong("any stands alone; write it without brackets");
            }
            set.add(item.parse(asset::parseAddress));
        }
        return set;
    }

    private static AddressSet parse(String text, Path file, NamedAsset asset) {
        AddressSet set = new AddressSet();
        int number = 0;
        for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
            String line = lines.next();
            number++;
            int comment = line.indexOf('#');
            int end = comment < 0 ? line.length() : comment;
            int start = 0;
            while (start < end && isPadding(line.charAt(start))) {
                start++;
            }
            while (end > start && isPadding(line.charAt(end - 1))) {
                end--;
            }
            try {
                if (start < end) {
                    set.add(asset.parseAddress(line.substring(start, end)));
                }
            } catch (IllegalArgumentException e) {
                throw Document.mistake(
                        file.toString(),
                        number,
                        start + 1,
                        e.getMessage() + " (a list has one address a line, and # starts a comment)");
            }
        }
        return set;
    }

    /** What spreadsheets, editors and joined files leave around a cell. */
    private static boolean isPadding(char c) {
        return " \t\"',;\u00A0\uFEFF\u001A".indexOf(c) >= 0;
    }
}
