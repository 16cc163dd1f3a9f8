package io.tarn.config;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The addresses that begin with the same bits as one. */
public record AddressRange(InetAddress first, int bits) {
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";

    /** Only literals, so that nothing is looked up. */
    private static final Pattern FORM = Pattern.compile(
            "(?:(" + OCTET + "(?:\\." + OCTET + "){3})|([\\p{XDigit}:]*:[\\p{XDigit}:]*))(?:/(\\d{1,3}))?");

    static Optional<AddressRange> parse(String text) {
        Matcher form = FORM.matcher(text);
        if (!form.matches()) {
            return Optional.empty();
        }
        try {
            InetAddress address =
                    InetAddress.getByName(form.group(1) != null ? form.group(1) : "[" + form.group(2) + "]");
            int most = Byte.SIZE * address.getAddress().length;
            int bits = form.group(3) == null ? most : Integer.parseInt(form.group(3));
            return bits <= most ? Optional.of(new AddressRange(address, bits)) : Optional.empty();
        } catch (UnknownHostException e) {
            return Optional.empty();
        }
    }

    public boolean contains(InetAddress address) {
        byte[] mine = first.getAddress();
        byte[] other = address.getAddress();
        return mine.length == other.length
                && new BigInteger(1, mine).xor(new BigInteger(1, other)).bitLength() <= Byte.SIZE * mine.length - bits;
    }
}
