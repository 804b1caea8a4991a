#include "ui/export/FigureForm.h"

#include "ui/Strings.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

QDoubleSpinBox* lengthBox(const QString& name, Interval range, const QString& unit) {
    auto* box = named(new QDoubleSpinBox, name);
    box->setDecimals(1);
    box->setRange(range.low, range.high);
    box->setSuffix(" " + unit);
    box->setKeyboardTracking(false);
    return box;
}

/// One step under its least value it says "Automatic".
QDoubleSpinBox* automaticBox(const QString& name, Interval range, const QString& unit) {
    QDoubleSpinBox* box = lengthBox(name, {range.low - 1, range.high}, unit);
    box->setSpecialValueText("Automatic");
    return box;
}

std::optional<double> chosenIn(const QDoubleSpinBox& box) {
    return box.value() == box.minimum() ? std::nullopt : std::optional(std::max(box.value(), box.minimum() + 1));
}

QHBoxLayout* rowOf(std::initializer_list<QWidget*> widgets) {
    auto* row = new QHBoxLayout;
    for (QWidget* widget : widgets) {
        row->addWidget(widget);
    }
    return row;
}

std::string idOf(const QListWidgetItem& item) {
    return item.data(Qt::UserRole).toString().toStdString();
}

} // namespace

FigureForm::FigureForm(std::vector<OfferedPanel> offered, Index ownPanels, const QString& suggestedStrip)
    : offered_(std::move(offered)), ownPanels_(ownPanels), page_(named(new QComboBox, "Page")),
      widthCm_(lengthBox("Width", Figure::sidesCm, "cm")), heightCm_(automaticBox("Height", Figure::sidesCm, "cm")),
      typePoints_(automaticBox("Type size", Figure::typeSizesPoints, "pt")), panels_(named(new QListWidget, "Panels")),
      columns_(named(new QSpinBox, "Columns")), isStrip_(named(new QCheckBox("Strip"), "Strip")),
      strip_(named(new QLineEdit(suggestedStrip), "Strip list")), titled_(named(new QComboBox, "Title of")),
      title_(named(new QLineEdit, "Own title")), style_(named(new QComboBox, "Style")),
      scale_(named(new QComboBox, "Scale")) {
    auto* form = new QFormLayout(this);
    form->setContentsMargins({});
    form->setVerticalSpacing(5);
    addPageControls(*form);
    addPanelControls(*form);
    addLookControls(*form);
}

void FigureForm::addPageControls(QFormLayout& form) {
    page_->addItem("Own size");
    for (const Page& page : figurePages()) {
        page_->addItem(toQt(page.label), page.sizeCm);
    }
    form.addRow("Page", page_);
    form.addRow("Width, height", rowOf({widthCm_, heightCm_}));
    form.addRow("Type size", typePoints_);
    connect(page_, &QComboBox::currentIndexChanged, this, [this](int index) {
        if (index > 0) {
            edit([this] {
                options_.sizeCm = page_->currentData().toSizeF();
                options_.typePoints.reset();
                showOptions();
            });
        }
    });
    for (QDoubleSpinBox* box : {widthCm_, heightCm_, typePoints_}) {
        connect(box, &QDoubleSpinBox::valueChanged, this, [this] {
            edit([this] {
                options_.sizeCm = {widthCm_->value(), chosenIn(*heightCm_).value_or(0)};
                options_.typePoints = chosenIn(*typePoints_);
                showOptions();
            });
        });
    }
}

void FigureForm::addPanelControls(QFormLayout& form) {
    panels_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    panels_->setMinimumHeight(6 * fontMetrics().height());
    form.addRow(panels_);
    form.addRow(rowOf({pushButton("Move up", this, [this] { movePanel(-1); }),
                       pushButton("Move down", this, [this] { movePanel(1); }), pushButton("Only this", this, [this] {
                           if (const QListWidgetItem* item = panels_->currentItem()) {
                               edit([this, id = idOf(*item)] {
                                   options_.presentation.panels = {id};
                                   showPanels();
                               });
                           }
                       })}));
    connect(panels_, &QListWidget::itemChanged, this, [this] { edit([this] { readPanels(); }); });

    columns_->setRange(0, static_cast<int>(Presentation::mostColumns));
    columns_->setSpecialValueText("Automatic");
    form.addRow("Columns", columns_);
    connect(columns_, &QSpinBox::valueChanged, this,
            [this](int count) { edit([&] { options_.presentation.columns = static_cast<Index>(count); }); });

    strip_->setToolTip("Iterations such as 1, 5, 20, steps such as 4, 5R, 5P, 5C, or 5:rules for those four");
    form.addRow(isStrip_, strip_);
    connect(isStrip_, &QCheckBox::toggled, this, [this](bool on) { edit([&] { setStrip(on); }); });
    connect(strip_, &QLineEdit::textChanged, this, [this] { edit([this] { setStrip(isStrip_->isChecked()); }); });

    titled_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    title_->setPlaceholderText("As it is");
    form.addRow("Title of", titled_);
    form.addRow("Own title", title_);
    connect(titled_, &QComboBox::currentIndexChanged, this, &FigureForm::showTitle);
    connect(title_, &QLineEdit::textEdited, this, [this](const QString& text) {
        edit([&] {
            const std::string id = titled_->currentData().toString().toStdString();
            options_.presentation.titles[id] = text.toStdString();
            if (text.isEmpty()) {
                options_.presentation.titles.erase(id);
            }
        });
    });
}

void FigureForm::addLookControls(QFormLayout& form) {
    style_->addItems({"Light", "Grey, for print", "Dark"});
    scale_->addItems({"As on screen", "Decibels", "Linear"});
    form.addRow("Style", style_);
    form.addRow("Scale", scale_);
    connect(style_, &QComboBox::currentIndexChanged, this,
            [this](int index) { edit([&] { options_.style = static_cast<FigureStyle>(index); }); });
    connect(scale_, &QComboBox::currentIndexChanged, this, [this](int index) {
        edit([&] {
            const MapScale scale = index == 1 ? MapScale::Decibels : MapScale::Linear;
            options_.presentation.colourScale = index == 0 ? std::nullopt : std::optional(scale);
        });
    });
    Presentation& presentation = options_.presentation;
    form.addRow(rowOf(
        {addSwitch("Letters (a) (b)", presentation.lettered), addSwitch("Square cells", presentation.squareCells)}));
    form.addRow(
        rowOf({addSwitch("Frame numbers", presentation.frameNumbers), addSwitch("Caption", options_.captioned)}));
}

QCheckBox* FigureForm::addSwitch(const QString& text, bool& value) {
    auto* box = named(new QCheckBox(text), text);
    connect(box, &QCheckBox::toggled, this, [this, &value](bool on) { edit([&] { value = on; }); });
    return switches_.emplace_back(box, &value).first;
}

void FigureForm::edit(const std::function<void()>& change) {
    if (filling_) {
        return;
    }
    {
        const QScopedValueRollback filling(filling_, true);
        change();
    }
    emit changed();
}

void FigureForm::setOptions(FigureOptions options) {
    edit([&] {
        options_ = std::move(options);
        showOptions();
        showPanels();
    });
}

void FigureForm::showOptions() {
    page_->setCurrentIndex(std::max(page_->findData(options_.sizeCm), 0));
    widthCm_->setValue(options_.sizeCm.width());
    heightCm_->setValue(options_.sizeCm.height());
    typePoints_->setValue(options_.typePoints.value_or(0));
    columns_->setValue(static_cast<int>(options_.presentation.columns));
    isStrip_->setChecked(!options_.strip.empty());
    strip_->setEnabled(isStrip_->isChecked());
    if (isStrip_->isChecked()) {
        strip_->setText(toQt(options_.strip));
    }
    style_->setCurrentIndex(static_cast<int>(options_.style));
    const std::optional<MapScale> scale = options_.presentation.colourScale;
    scale_->setCurrentIndex(scale == MapScale::Linear ? 2 : static_cast<int>(scale.has_value()));
    for (const auto& [box, value] : switches_) {
        box->setChecked(*value);
    }
}

void FigureForm::showPanels() {
    const std::vector<std::string>& chosen = options_.presentation.panels;
    const auto placeOf = [&chosen](const OfferedPanel& panel) { return std::ranges::find(chosen, panel.id); };
    std::vector<OfferedPanel> listed = offered_;
    std::ranges::stable_sort(listed, {}, placeOf);
    // With no choice, a figure has all the view's panels, and a strip the one that it finds best.
    const bool hasChoice = !listed.empty() && placeOf(listed.front()) != chosen.end();
    panels_->clear();
    for (Index row = 0; row < listed.size(); ++row) {
        auto* item = new QListWidgetItem(toQt(listed[row].title).simplified(), panels_);
        item->setData(Qt::UserRole, toQt(listed[row].id));
        const bool isShown =
            hasChoice ? placeOf(listed[row]) != chosen.end() : options_.strip.empty() && row < ownPanels_;
        item->setCheckState(isShown ? Qt::Checked : Qt::Unchecked);
    }
    panels_->setCurrentRow(0);
}

void FigureForm::readPanels() {
    std::vector<std::string> ids;
    for (int row = 0; row < panels_->count(); ++row) {
        if (panels_->item(row)->checkState() == Qt::Checked) {
            ids.push_back(idOf(*panels_->item(row)));
        }
    }
    options_.presentation.panels = ids;
}

void FigureForm::movePanel(int rows) {
    const int from = panels_->currentRow();
    if (from >= 0 && from + rows >= 0 && from + rows < panels_->count()) {
        edit([&] {
            panels_->insertItem(from + rows, panels_->takeItem(from));
            panels_->setCurrentRow(from + rows);
            readPanels();
        });
    }
}

void FigureForm::setStrip(bool on) {
    const bool turns = on == options_.strip.empty();
    // While the list is empty it is still a strip's, and is refused as one.
    options_.strip = on ? (strip_->text().isEmpty() ? " " : strip_->text()).toStdString() : "";
    strip_->setEnabled(on);
    if (turns) {
        options_.presentation.columns = 0;
        if (options_.sizeCm == FigureOptions().sizeCm && on) {
            options_.sizeCm.setHeight(0);
        }
        showOptions();
        showPanels();
    }
}

void FigureForm::setResult(const View& view) {
    const QScopedValueRollback filling(filling_, true);
    const QSignalBlocker quiet(titled_);
    const QVariant chosen = titled_->currentData();
    titled_->clear();
    for (const std::string& id : idsInReadingOrder(view)) {
        const std::string& title = findPanel(view, id)->title;
        titled_->addItem(toQt(title.empty() ? id : title).simplified(), toQt(id));
    }
    titled_->setCurrentIndex(std::max(titled_->findData(chosen), 0));
    if (!title_->hasFocus() || titled_->currentData() != chosen) {
        showTitle();
    }
}

void FigureForm::showTitle() {
    const auto own = options_.presentation.titles.find(titled_->currentData().toString().toStdString());
    title_->setText(own == options_.presentation.titles.end() ? QString() : toQt(own->second));
}

} // namespace tessera::ui
