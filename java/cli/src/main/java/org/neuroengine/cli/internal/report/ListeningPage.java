package org.neuroengine.cli.internal.report;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.neuroengine.speech.internal.model.audio.ListeningTest;

/** A page that asks a listener a test's questions, and saves the answers as a file. It needs no server. */
public final class ListeningPage {
    private ListeningPage() {}

    public static void write(Path file, ListeningTest test, boolean simulated) {
        List<ListeningTest.Question> questions = test.questions();
        Html form = Html.join(IntStream.range(0, questions.size()).mapToObj(i -> {
            ListeningTest.Question question = questions.get(i);
            int extra = question.clips().size() == 2 ? 0 : 1;
            return Html.of(
                    "<fieldset><legend>%d. %s</legend>%s %s</fieldset>",
                    i + 1,
                    question.prompt(),
                    extra == 0 ? "" : Html.audio(question.clips().get(0)),
                    Html.row(IntStream.range(0, 2)
                            .mapToObj(choice -> Html.of(
                                    "<label><input type='radio' name='q%d' value='%d'> %s %s</label>",
                                    i,
                                    choice,
                                    question.choices().get(choice),
                                    choice + extra < question.clips().size()
                                            ? Html.audio(question.clips().get(choice + extra))
                                            : ""))));
        }));
        Html.writePage(
                file,
                "Listening test",
                simulated,
                List.of(Html.section(
                        "Questions",
                        "Listen as often as you like, and guess if you cannot tell. Then save your answers and send the file back.",
                        Html.of(
                                "<form data-test='%s'>%s<p><button>Save my answers</button> <output></output></p></form>%s",
                                test.id(), form, Html.script()))));
    }
}
