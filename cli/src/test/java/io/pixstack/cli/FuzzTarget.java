package io.pixstack.cli;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A parser, as a fuzzer sees it. Anything that {@link #run} throws is a finding. {@code benchmarks/fuzz} runs them. */
interface FuzzTarget {
    void run(byte[] input) throws IOException;

    /** Returns good inputs to start from. */
    List<byte[]> seeds() throws IOException;

    static Map<String, FuzzTarget> all() {
        Map<String, FuzzTarget> all = new LinkedHashMap<>(PacketFuzzTarget.all());
        all.putAll(FileFuzzTarget.all());
        all.putAll(ServerFuzzTarget.all());
        all.put("tcp", new TCPFuzzTarget());
        all.put("console", new ConsoleFuzzTarget());
        return all;
    }
}
