package io.tarn.wire.frame;

import io.tarn.wire.InvalidBatchException;

/** Pairs the schema's enums with the model's. Both declare their constants in the order of the wire numbers. */
final class SchemaEnums {
    private SchemaEnums() {}

    @SuppressWarnings("EnumOrdinal")
    static <T extends Enum<T>> T toSchema(Enum<?> constant, T[] schema) {
        return schema[constant.ordinal()];
    }

    @SuppressWarnings("EnumOrdinal")
    static <T extends Enum<T>> T toModel(Enum<?> constant, T[] model, String field) throws InvalidBatchException {
        if (constant.ordinal() >= model.length) {
            throw InvalidBatchException.malformed(field + " has a value that the schema does not list");
        }
        return model[constant.ordinal()];
    }
}
