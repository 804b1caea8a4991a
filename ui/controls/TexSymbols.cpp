#include "ui/controls/TexSymbols.h"

#include <QHash>
#include <QStringList>

namespace tessera::ui {

QChar texSymbolNamed(const QString& name) {
    static const QHash<QString, QChar> symbols = [] {
        // Each word is a symbol and then its name.
        const QString table = "αalpha βbeta γgamma δdelta ϵepsilon εvarepsilon ζzeta ηeta θtheta ϑvartheta ιiota "
                              "κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau υupsilon ϕphi φvarphi χchi ψpsi ωomega "
                              "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega ℓell "
                              "≈approx ∼sim ≃simeq ≡equiv ∝propto ≠ne ≠neq ≤le ≤leq ≥ge ≥geq ≪ll ≫gg <lt >gt "
                              "∈in ∉notin ⊂subset ⊆subseteq ⊥perp ∣mid ∥parallel "
                              "←leftarrow ←gets →rightarrow →to ↔leftrightarrow ⇒Rightarrow ⇐Leftarrow ⇒implies "
                              "⇔Leftrightarrow ⇔iff ↦mapsto ↑uparrow ↓downarrow "
                              "·cdot ×times ÷div ±pm ∓mp ∗ast ⋆star ∘circ ⊙odot ⊘oslash ⊗otimes ⊕oplus ∪cup ∩cap "
                              "∑sum ∏prod ∫int ∂partial ∇nabla ∞infty ⊤top ⊤intercal ′prime ∀forall ∃exists ∅emptyset "
                              "…ldots …dots ⋯cdots ⋮vdots ⋱ddots ⟨langle ⟩rangle ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil "
                              "|vert |lvert |rvert ‖Vert ‖lVert ‖rVert ‖| {{ }} {lbrace }rbrace %% && __ ## $$ :colon";
        QHash<QString, QChar> byName;
        for (const QString& word : table.split(' ')) {
            byName[word.mid(1)] = word.front();
        }
        return byName;
    }();
    return symbols.value(name);
}

bool isTexFunction(const QString& name) {
    static const QStringList functions{"log", "ln",  "exp", "sin", "cos", "tan",    "tanh",   "max", "min",
                                       "sup", "inf", "lim", "det", "arg", "argmax", "argmin", "dim", "Pr"};
    return functions.contains(name);
}

bool isRelation(QChar sign) {
    return QStringView(u"=≈∼≃≡∝≠<>≤≥≪≫∈∉⊂⊆⊥∣∥←→↔⇐⇒⇔↦").contains(sign);
}

bool isBinaryOperator(QChar sign) {
    return QStringView(u"+−±∓×·÷∗⋆∘⊙⊘⊗⊕∪∩").contains(sign);
}

} // namespace tessera::ui
