package org.neuroengine.speech.internal.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Session;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Capability;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.ModelKind;
import org.neuroengine.speech.internal.model.Provenance;
import org.neuroengine.speech.internal.model.audio.ListeningTest;
import org.neuroengine.speech.internal.model.kinds.Kinds;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.model.text.Ensemble;
import org.neuroengine.speech.internal.model.text.Rescorer;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * A stored model, before it takes room on a device.
 *
 * @param run its folder or its file
 * @param partners the other models of an ensemble, of which this is the first
 */
public record TrainedModel(Path run, ModelFile file, List<TrainedModel> partners) {
    public TrainedModel(Path run, ModelFile file) {
        this(run, file, List.of());
    }

    public static TrainedModel read(Path run) {
        return new TrainedModel(run, ModelArchive.read(run));
    }

    /** Several runs are an ensemble. */
    public static TrainedModel read(List<Path> runs) {
        if (runs.isEmpty()) {
            throw new BadInputException("At least one run is needed.");
        }
        List<TrainedModel> models = runs.stream().map(TrainedModel::read).toList();
        for (TrainedModel model : models) {
            if (models.size() > 1 && !model.kind().can(Capability.RESCORING)) {
                throw new BadInputException(
                        "%s: this kind of model cannot join an ensemble, which takes CTC models and encoder-decoders. Give it alone.",
                        model.run);
            }
        }
        return new TrainedModel(runs.get(0), models.get(0).file, models.subList(1, models.size()));
    }

    /** Whether a path is a model's file, or a folder that has one or in which one was being trained. */
    public static boolean isRun(Path path) {
        RunFolder folder = new RunFolder(path);
        return Files.isDirectory(path)
                ? Files.exists(folder.model()) || folder.isStarted()
                : path.toString().endsWith(".safetensors");
    }

    /** Whether a path is a folder that training did not make. */
    public static boolean mayBeData(Path path) {
        return Files.isDirectory(path) && !new RunFolder(path).isStarted();
    }

    /** With other decoding settings. */
    public TrainedModel with(Map<String, String> settings) {
        return new TrainedModel(
                run,
                file.with(settings),
                partners.stream().map(partner -> partner.with(settings)).toList());
    }

    /** Of an ensemble, what any of its models learnt from. */
    Provenance provenance() {
        Provenance all = file.provenance();
        for (TrainedModel partner : partners) {
            all = all.and(partner.provenance());
        }
        return all;
    }

    public Recipe recipe() {
        return file.recipe();
    }

    ModelKind kind() {
        return Kinds.of(file.recipe());
    }

    public boolean givesText() {
        return kind().can(Capability.TEXT);
    }

    public boolean givesAudio() {
        return kind().can(Capability.AUDIO);
    }

    public boolean isSimulated() {
        return provenance().simulated();
    }

    /** Those that have an input layer. Where the training data named none, there is one, with an empty name. */
    public List<String> subjects() {
        return file.frontEnd().subjects();
    }

    /** The days of a subject that have a layer, the latest last. */
    public List<String> days(String subject) {
        return file.frontEnd().daysOf(subjectIndex(subject));
    }

    /** The channels of a subject that it was given in training. */
    public List<String> channels(String subject) {
        return file.frontEnd().pipeline(subjectIndex(subject)).electrodes().names();
    }

    /** A model of one subject reads anyone's signal. */
    private int subjectIndex(String subject) {
        List<String> subjects = subjects();
        if (subjects.size() > 1 && !subjects.contains(subject)) {
            throw new BadInputException(
                    "The model has input layers for %s. Name one of them as the subject%s.",
                    Names.list(subjects), subject.isEmpty() ? "" : ", not " + subject);
        }
        return Math.max(0, subjects.indexOf(subject));
    }

    /** Refuses a name that picks no layer, where there are layers to pick from. */
    public Session session(Speaker speaker) {
        List<String> days = days(speaker.subject());
        if (!speaker.day().isEmpty() && !days.isEmpty() && !days.contains(speaker.day())) {
            throw new BadInputException(
                    "The model has layers for the days %s, and not for %s. Leave the day out to take the latest.",
                    Names.list(days), speaker.day());
        }
        return new Session(speaker.subject(), speaker.day(), "", "1");
    }

    /** Gives trials the subject and the day that a caller names, where their data names none. */
    public List<Trial> assign(Speaker speaker, List<Trial> trials, Context context) {
        List<Trial> assigned = speaker.assign(trials);
        if (!speaker.day().isEmpty()) {
            for (String subject : Trial.bySubject(assigned).keySet()) {
                session(new Speaker(subject, speaker.day()), context);
            }
        }
        return assigned;
    }

    /** Like {@link #session(Speaker)}, and says if the day picks nothing. */
    Session session(Speaker speaker, Context context) {
        if (!speaker.day().isEmpty() && days(speaker.subject()).isEmpty()) {
            context.notice("--day does nothing here: the model has no day layers.");
        }
        return session(speaker);
    }

    /** New data is read as the training data was. */
    public DataSet.Defaults defaults() {
        return file.defaults();
    }

    /** Of these blocks, or of all if none is named. */
    public List<Trial> readTrials(List<Path> data, DataSet.Defaults defaults, List<String> blocks, Context context) {
        if (partners.stream().anyMatch(partner -> !partner.defaults().equals(defaults()))) {
            context.notice(
                    "These runs read their data at different rates or from different series. It is read as %s did.",
                    run);
        }
        return Split.select(DataSet.read(data, defaults, context), blocks);
    }

    /** Scores the answers that a listening test of this model saved. */
    public Metrics scoreListeners(List<Path> answers) {
        return ListeningTest.score(run, answers);
    }

    public OpenModel open(Context context) {
        new IdleSettings(recipe())
                .tellDecoding(partners.stream().map(TrainedModel::recipe).toList(), context);
        return new OpenModel(this, partners.isEmpty() ? kind().open(file, context) : ensemble(context));
    }

    private Ensemble ensemble(Context context) {
        List<Ensemble.Member> members = new ArrayList<>();
        try {
            members.add(member(context));
            partners.forEach(partner -> members.add(partner.member(context)));
        } catch (RuntimeException e) {
            new Ensemble(members).close();
            throw e;
        }
        return new Ensemble(members);
    }

    private Ensemble.Member member(Context context) {
        return new Ensemble.Member((Rescorer) kind().open(file, context), recipe().decoding());
    }
}
