#pragma once

#include "ui/work/Document.h"

#include <QAbstractItemModel>

namespace tessera::ui {

/// The inputs of one role as rows, each folder with its files below it. A row is worked out when it is drawn, so many
/// thousands cost little. Ticking a row edits the document.
class InputModel : public QAbstractItemModel {
public:
    enum Column { Name, Length, Share };

    InputModel(std::string role, Document& document, QObject* parent);

    /// Follows the document. When its inputs are other ones, their files are unknown until they are shown.
    void refresh();
    /// Whether `recipe` has the inputs that are listed, whatever their edits.
    [[nodiscard]] bool lists(const Recipe& recipe) const;
    /// Rows that were there before keep their selection.
    void showFiles(const std::vector<LoadedFile>& files);
    void showShares(const std::map<SoundPlace, double>& shares);

    [[nodiscard]] Index fileCount() const { return files_.size(); }
    [[nodiscard]] bool hasFolders() const;
    /// The file of a row, or the first in its folder, or else the very first. Null unless it has a recording.
    [[nodiscard]] const LoadedFile* fileAt(const QModelIndex& row) const;
    /// With no member for an input's own row.
    [[nodiscard]] SoundPlace placeOf(const QModelIndex& row) const;
    /// The row's input if it is not on the disk, or else the first that is not. The path is empty when all are.
    [[nodiscard]] std::filesystem::path missingInput(const QModelIndex& row) const;

    [[nodiscard]] QModelIndex index(int row, int column, const QModelIndex& parent) const override;
    [[nodiscard]] QModelIndex parent(const QModelIndex& child) const override;
    [[nodiscard]] int rowCount(const QModelIndex& parent) const override;
    [[nodiscard]] int columnCount(const QModelIndex& /*parent*/) const override { return 3; }
    [[nodiscard]] Qt::ItemFlags flags(const QModelIndex& row) const override;
    [[nodiscard]] QVariant data(const QModelIndex& cell, int purpose) const override;
    bool setData(const QModelIndex& cell, const QVariant& value, int purpose) override;

private:
    struct Figures {
        double seconds = 0;
        std::optional<double> share;
        Index unticked = 0;
        Index files = 0;
    };

    struct InputRow {
        /// With its edits as they were last seen.
        Input input;
        std::vector<const LoadedFile*> files;
        /// The rows below it. A single file has none.
        int members = 0;
        Figures sums;
    };

    [[nodiscard]] const InputRow& inputOf(const QModelIndex& row) const;
    [[nodiscard]] Figures figuresOf(const LoadedFile& file) const;
    [[nodiscard]] Figures figuresAt(const QModelIndex& row) const;
    [[nodiscard]] QVariant tickAt(const QModelIndex& row) const;
    [[nodiscard]] QString textAt(const QModelIndex& cell) const;
    [[nodiscard]] QString tooltipAt(const QModelIndex& row) const;
    void replaceFiles(int number, std::vector<const LoadedFile*> files);
    void updateFigures();

    std::string role_;
    Document& document_;
    std::vector<InputRow> inputs_;
    std::vector<LoadedFile> files_;
    std::map<SoundPlace, double> shares_;
};

} // namespace tessera::ui
