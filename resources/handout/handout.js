// Brings a handout to life. The document holds everything already, and reads well without this script, which only
// shows and hides its parts. So no text is ever turned into markup here.
"use strict";

const player = document.createElement("audio");
player.controls = true;
let playingClip = null;

/** Connects a page's slider to its steps, and returns the function that goes to one of them. */
function setUpSteps(page) {
    const slider = page.querySelector(".slider input");
    if (!slider) {
        return () => {};
    }
    const [back, forward, home] = page.querySelectorAll(".slider button");
    const captions = page.querySelectorAll(".caption");
    const steps = page.querySelectorAll(".step");
    const show = (wanted) => {
        slider.value = wanted;
        const index = slider.valueAsNumber;
        for (const list of [captions, steps]) {
            list.forEach((element, other) => element.classList.toggle("current", other === index));
        }
        const place = captions[index].dataset.place;
        page.querySelector(".slider output").textContent = place;
        slider.setAttribute("aria-valuetext", place);
        back.disabled = index === 0;
        forward.disabled = index === steps.length - 1;
        home.disabled = slider.value === slider.defaultValue;
    };
    slider.addEventListener("input", () => show(slider.valueAsNumber));
    back.addEventListener("click", () => show(slider.valueAsNumber - 1));
    forward.addEventListener("click", () => show(slider.valueAsNumber + 1));
    home.addEventListener("click", () => show(slider.defaultValue));
    show(slider.valueAsNumber);
    return show;
}

/** While one sound plays, another of the same page and time axis takes over at the same moment, for comparing. */
function play(clip) {
    const takesOver = !player.paused && playingClip?.parentNode === clip.parentNode &&
        playingClip.dataset.link === clip.dataset.link;
    const seconds = takesOver ? player.currentTime : 0;
    playingClip?.removeAttribute("aria-current");
    playingClip = clip;
    clip.setAttribute("aria-current", "true");
    clip.parentNode.after(player);
    player.src = document.querySelector(clip.hash).src;
    player.onloadedmetadata = () => { player.currentTime = seconds; };
    // A quick second click interrupts the first one's start, which is no failure.
    player.play().catch(() => {});
}

function setUpClips(page, showStep) {
    for (const clip of page.querySelectorAll(".clips a")) {
        clip.addEventListener("click", (event) => {
            event.preventDefault();
            if (clip === playingClip && !player.paused) {
                player.pause();
                return;
            }
            if (clip.dataset.step) {
                showStep(Number(clip.dataset.step));
            }
            play(clip);
        });
    }
}

/** Turns the choices into buttons, any of which reveals the page. */
function setUpQuestion(section) {
    const question = section.querySelector(".question");
    if (!question) {
        return;
    }
    const list = question.querySelector(".choices");
    const answer = Number(question.dataset.answer);
    const choiceCount = list.children.length;
    list.appendChild(document.createElement("li")).textContent = "Show me";
    const buttons = [...list.children].map((item) => {
        const button = document.createElement("button");
        button.append(...item.childNodes);
        return item.appendChild(button);
    });
    buttons.forEach((chosen, index) => chosen.addEventListener("click", () => {
        buttons.forEach((button) => { button.disabled = true; });
        buttons[choiceCount].hidden = true;
        if (answer > 0) {
            buttons[answer - 1].classList.add("right");
            if (index < choiceCount) {
                const isRight = index === answer - 1;
                chosen.classList.toggle("wrong", !isRight);
                section.querySelector(".verdict").prepend(isRight ? "Yes. " : "No. ");
            }
        }
        section.querySelector("details").open = true;
        section.classList.remove("unanswered");
    }));
    section.classList.add("unanswered");
}

for (const section of document.querySelectorAll("section:not(#sounds)")) {
    setUpQuestion(section);
    setUpClips(section, setUpSteps(section));
}
// Paper cannot be clicked, so it gets the answers too.
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((page) => { page.open = true; }));
addEventListener("afterprint", () => document.querySelectorAll(".unanswered details").forEach((page) => { page.open = false; }));
document.body.classList.add("scripted");
