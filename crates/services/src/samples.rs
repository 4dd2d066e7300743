//! Sentences of our own with which a service is tested, so that a test sends nothing of a project.

use reibun_text::language::Language;

const SAMPLES: [(&str, &str); 10] = [
    ("en", "The window is open."),
    ("es", "La ventana está abierta."),
    ("de", "Das Fenster ist offen."),
    ("fr", "La fenêtre est ouverte."),
    ("it", "La finestra è aperta."),
    ("pt", "A janela está aberta."),
    ("ru", "Окно открыто."),
    ("ja", "窓が開いています。"),
    ("ko", "창문이 열려 있습니다."),
    ("zh", "窗户开着。"),
];

/// In the source language if there is one, or else in the first language that is not the target's.
pub(crate) fn sample([source, target]: [&Language; 2]) -> (Language, &'static str) {
    if let Some((_, sample)) = SAMPLES.iter().find(|(code, _)| *code == source.primary()) {
        return (source.clone(), sample);
    }
    let (code, sample) = SAMPLES[usize::from(target.primary() == SAMPLES[0].0)];
    (code.parse().expect("the code is well formed"), sample)
}
