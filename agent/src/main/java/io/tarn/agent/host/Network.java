package io.tarn.agent.host;

import static io.tarn.agent.host.KernelFiles.number;

import com.google.re2j.Pattern;
import io.tarn.agent.metrics.Round;
import io.tarn.wire.MetricKind;
import java.io.IOException;
import java.util.List;
import java.util.Set;

/** Interfaces, protocols and sockets. */
record Network(KernelFiles files, Pattern skipped) {
    private static final List<String> COLUMNS = KernelFiles.words(
            "receive_bytes receive_packets receive_errs receive_drop receive_fifo receive_frame receive_compressed receive_multicast "
                    + "transmit_bytes transmit_packets transmit_errs transmit_drop transmit_fifo transmit_colls transmit_carrier transmit_compressed");

    private static final Set<String> PROTOCOL_FIELDS = Set.copyOf(
            KernelFiles.words(
                    "Icmp_InErrors Icmp_InMsgs Icmp_OutMsgs Ip_Forwarding IpExt_InOctets IpExt_OutOctets "
                            + "Tcp_ActiveOpens Tcp_CurrEstab Tcp_InErrs Tcp_InSegs Tcp_OutRsts Tcp_OutSegs Tcp_PassiveOpens Tcp_RetransSegs "
                            + "TcpExt_ListenDrops TcpExt_ListenOverflows TcpExt_SyncookiesFailed TcpExt_SyncookiesRecv TcpExt_SyncookiesSent "
                            + "TcpExt_TCPSynRetrans TcpExt_TCPTimeouts "
                            + "Udp_InDatagrams Udp_InErrors Udp_NoPorts Udp_OutDatagrams Udp_RcvbufErrors Udp_SndbufErrors UdpLite_InErrors"));

    private static final double BYTES_PER_MEGABIT = 125_000;

    void traffic(Round round) throws IOException {
        for (String line : files.text("proc/net/dev").lines().toList()) {
            int colon = line.lastIndexOf(':');
            String device = line.substring(0, Math.max(colon, 0)).strip();
            if (colon < 0 || skipped.matches(device)) {
                continue;
            }
            List<String> row = KernelFiles.words(line.substring(colon + 1));
            for (int i = 0; i < COLUMNS.size(); i++) {
                round.counter(
                        "node_network_" + COLUMNS.get(i) + "_total",
                        "From /proc/net/dev.",
                        number(row, i),
                        "device",
                        device);
            }
            String folder = "sys/class/net/" + device + "/";
            files.optional(folder + "operstate")
                    .ifPresent(state -> round.gauge(
                            "node_network_up",
                            "Whether the interface is up.",
                            state.equals("up") ? 1 : 0,
                            "device",
                            device));
            files.optional(folder + "statistics/rx_nohandler")
                    .ifPresent(count -> round.counter(
                            "node_network_receive_nohandler_total",
                            "Packets that nothing took.",
                            Double.parseDouble(count),
                            "device",
                            device));
            files.optional(folder + "mtu")
                    .ifPresent(mtu -> round.gauge(
                            "node_network_mtu_bytes",
                            "The largest packet.",
                            Double.parseDouble(mtu),
                            "device",
                            device));
            files.optional(folder + "speed")
                    .ifPresent(speed -> round.gauge(
                            "node_network_speed_bytes",
                            "The link's speed, per second.",
                            Double.parseDouble(speed) * BYTES_PER_MEGABIT,
                            "device",
                            device));
        }
    }

    /** These files have a row of names above each row of values. */
    void protocols(Round round) throws IOException {
        for (String file : List.of("proc/net/snmp", "proc/net/netstat")) {
            List<List<String>> rows = files.rows(file);
            for (int i = 0; i + 1 < rows.size(); i += 2) {
                String protocol = KernelFiles.title(rows.get(i));
                for (int column = 1; column < rows.get(i).size(); column++) {
                    String field = protocol + "_" + rows.get(i).get(column);
                    if (PROTOCOL_FIELDS.contains(field)) {
                        round.add(
                                MetricKind.UNKNOWN,
                                "node_netstat_" + field,
                                "From /" + file + ".",
                                number(rows.get(i + 1), column));
                    }
                }
            }
        }
    }

    void sockets(Round round) throws IOException {
        for (List<String> row : files.rows("proc/net/sockstat")) {
            for (int i = 1; i + 1 < row.size(); i += 2) {
                round.gauge(
                        "node_sockstat_" + KernelFiles.title(row) + "_" + row.get(i),
                        "From /proc/net/sockstat.",
                        number(row, i + 1));
            }
        }
    }
}
