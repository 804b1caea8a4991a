#include "ui/lessons/PageDialog.h"

#include "core/base/Text.h"
#include "core/storage/files/InputFile.h"
#include "ui/FileDialogs.h"
#include "ui/Strings.h"
#include "ui/controls/Widgets.h"
#include "ui/lessons/MarkdownLabel.h"
#include "ui/lessons/Pictures.h"

#include <QtWidgets>

namespace tessera::ui {

PageDialog::PageDialog(Lesson::Page page, Lesson::Pictures& pictures, const Method& method, FileDialogs& dialogs)
    : QDialog(dialogs.window()), page_(std::move(page)), pictures_(pictures),
      title_(named(new QLineEdit(toQt(page_.title)), "Title")),
      text_(named(new QPlainTextEdit(toQt(page_.text)), "Text")),
      hint_(
          named(wrappingLabel(faintLabel(R"(Markdown: **bold**, - lists, tables, $V \approx WH$ and $$on a line$$.)")),
                "Hint")),
      question_(named(new QLineEdit(toQt(page_.question)), "Question")), choices_(named(new QPlainTextEdit, "Choices")),
      answer_(named(new QSpinBox, "Right choice")), controls_(named(new QListWidget, "Controls")) {
    setWindowTitle("Lesson Page");
    resize(980, 620);
    question_->setPlaceholderText("Optional. It is asked before this page is shown.");
    choices_->setPlaceholderText("One on each line");
    for (const std::string& choice : page_.choices) {
        choices_->appendPlainText(toQt(choice));
    }
    answer_->setSpecialValueText("None");
    answer_->setValue(static_cast<int>(page_.answer));
    for (const Parameter& parameter : method.parameters) {
        auto* item = new QListWidgetItem(toQt(parameter.label), controls_);
        item->setData(Qt::UserRole, toQt(parameter.key));
        item->setCheckState(std::ranges::count(page_.controls, parameter.key) > 0 ? Qt::Checked : Qt::Unchecked);
    }
    text_->setTabChangesFocus(true);
    choices_->setTabChangesFocus(true);
    for (QWidget* list : std::array<QWidget*, 2>{choices_, controls_}) {
        list->setMaximumHeight(4 * fontMetrics().height());
    }
    QPushButton* insert = pushButton("Insert a picture…", this, [this, &dialogs] {
        for (const auto& path : dialogs.askToOpen("Insert a Picture", "Pictures (*.png *.jpg *.jpeg)")) {
            insertPicture(path);
        }
    });
    auto* form = new QFormLayout;
    for (QWidget* field : std::array<QWidget*, 6>{title_, text_, question_, choices_, answer_, controls_}) {
        form->addRow(field->objectName(), field);
    }
    form->insertRow(2, QString(), insert);
    insert->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

    auto* grid = new QGridLayout(this);
    grid->addWidget(wrappingLabel(faintLabel("The page keeps the sounds, the settings, the position, the panels and "
                                             "the pointers that are on show now.")),
                    0, 0, 1, 2);
    grid->addLayout(form, 1, 0);
    grid->addWidget(makePreview(), 1, 1);
    grid->addWidget(hint_, 2, 0);
    grid->addWidget(buttons, 2, 1);
    grid->setRowStretch(1, 1);
    title_->setFocus();
}

QWidget* PageDialog::makePreview() {
    auto* words = named(new MarkdownLabel(page_.text, pictures_), "Preview");
    // As wide as the page will be.
    const int room = 20 * fontInfo().pixelSize();
    constexpr int marginPixels = 8;
    words->setRoom(room);
    words->setMargin(marginPixels);
    auto* area = new QScrollArea;
    area->setFocusPolicy(Qt::NoFocus);
    area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    area->setWidgetResizable(true);
    area->setWidget(words);
    area->setFixedWidth(room + 2 * (marginPixels + area->frameWidth()) + area->verticalScrollBar()->sizeHint().width());
    // Pictures are decoded for each preview, so it waits for a pause in the typing.
    auto* pause = new QTimer(this);
    pause->setSingleShot(true);
    pause->setInterval(150);
    connect(text_, &QPlainTextEdit::textChanged, pause, qOverload<>(&QTimer::start));
    connect(pause, &QTimer::timeout, this, [this, words] { words->setMarkdown(text_->toPlainText().toStdString()); });
    return area;
}

void PageDialog::insertPicture(const std::filesystem::path& path) {
    std::string bytes;
    try {
        bytes = InputFile(path).readAll(mostPictureBytes, "picture");
    } catch (const Error& failure) {
        hint_->setText(toQt(describe(failure)));
        return;
    }
    if (decodePicture(bytes, {100, 100}).isNull()) {
        hint_->setText("“" + breakable(toQt(path.filename().string())) +
                       "” is no PNG or JPEG picture of up to 25 million pixels.");
        return;
    }
    // Only what needs no escaping in Markdown.
    const QString plain = toQt(path.filename().string()).replace(QRegularExpression("[^A-Za-z0-9.]+"), "-");
    std::string name = plain.toStdString();
    for (int number = 2; pictures_.contains(name) && pictures_.at(name) != bytes; ++number) {
        name = join(number, "-", plain.toStdString());
    }
    pictures_[name] = std::move(bytes);
    text_->insertPlainText("\n\n![" + QFileInfo(plain).completeBaseName() + "](" + toQt(name) + ")\n\n");
    text_->setFocus();
}

Lesson::Page PageDialog::page() const {
    Lesson::Page page{title_->text().toStdString(), text_->toPlainText().toStdString(),
                      question_->text().toStdString()};
    for (const QString& choice : choices_->toPlainText().split('\n', Qt::SkipEmptyParts)) {
        page.choices.push_back(choice.toStdString());
    }
    page.answer = answer_->value() <= std::ssize(page.choices) ? static_cast<Index>(answer_->value()) : 0;
    for (int row = 0; row < controls_->count(); ++row) {
        if (controls_->item(row)->checkState() == Qt::Checked) {
            page.controls.push_back(controls_->item(row)->data(Qt::UserRole).toString().toStdString());
        }
    }
    page.project = page_.project;
    return page;
}

} // namespace tessera::ui
