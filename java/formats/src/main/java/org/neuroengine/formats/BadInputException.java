package org.neuroengine.formats;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;

/** A file or a setting cannot be used. The message is one line that names the file, the place and the mend. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int MAX_LENGTH = 700;

    /** The message is a format string; numbers in it never follow the locale. */
    public BadInputException(String message, Object... values) {
        super(oneLine(String.format(Locale.ROOT, message, values)));
    }

    /** Says why a file could not be read. */
    public static BadInputException reading(Path file, IOException cause) {
        String reason;
        if (cause instanceof NoSuchFileException) {
            reason = Files.isSymbolicLink(file)
                    ? "this is a link to contents that are not here. In a DataLad data set, fetch them with datalad get"
                    : "there is no such file";
        } else if (cause instanceof AccessDeniedException) {
            reason = "permission to read it is denied";
        } else if (cause instanceof EOFException) {
            reason = "the file is cut short. Copy it again";
        } else {
            reason = Objects.toString(cause.getMessage(), cause.getClass().getSimpleName());
        }
        BadInputException exception = new BadInputException("%s: %s.", file, reason);
        exception.initCause(cause);
        return exception;
    }

    private static String oneLine(String message) {
        String line = message.length() > MAX_LENGTH ? message.substring(0, MAX_LENGTH) + "..." : message;
        return line.replaceAll("\\p{Cc}+", " ");
    }
}
